#include "cli/engine_settings.h"
#include "cli/sweep_runner.h"
#include "support/error.h"
#include "sweep/sweep_file.h"

namespace scgldpc {
namespace {

int run_analysis(const Analysis& analysis, const Command& command) {
  const Output output(command.arguments, &analysis);
  Task task{&analysis, ""};
  for (const std::string& name : command.arguments.operands()) task.ensembles.push_back({name, ""});
  if (task.ensembles.empty()) {
    throw InputError("{0} needs an ensemble, as in: scgldpc {0} {1}", analysis.name,
                     analysis.example);
  }
  for (const Option& option : task_options(analysis)) {
    if (const auto text = command.arguments.text(Flag::of(option).name)) {
      task.settings[option_key(option)] = {*text, "option " + option_flag(option)};
    }
  }
  return run_sweep(command, {expand({task}), {sweep_text(task)}}, output);
}

}  // namespace

Verb analysis_verb(const Analysis& analysis) {
  FlagGroup parameters{"Parameters", {}};
  FlagGroup loading{"Reading the ensemble", {}};
  for (const Option& option : task_options(analysis)) {
    const bool is_parameter = parameters.flags.size() < analysis.options.size();
    (is_parameter ? parameters : loading).flags.push_back(Flag::of(option));
  }
  return {analysis.name,
          analysis.summary,
          "ENSEMBLE...",
          analysis.example,
          {parameters, loading, Output::flags(&analysis), EngineSettings::flags()},
          [&analysis](const Command& command) { return run_analysis(analysis, command); },
          &analysis};
}

}  // namespace scgldpc
