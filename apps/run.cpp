#include <algorithm>

#include "cli/engine_settings.h"
#include "cli/sweep_runner.h"
#include "store/result_store.h"
#include "store/snapshot.h"
#include "support/error.h"
#include "sweep/sweep_file.h"

namespace scgldpc {
namespace {

Sweep sweep_of_file(const std::string& path, const std::optional<std::string>& seed) {
  SweepFile file = read_sweep_file(path);
  if (seed) {
    for (Task& task : file.tasks) task.settings["seed"] = {*seed, "option --seed"};
    file.text += fmt::format("\n# Run with --seed {}\n", *seed);
  }
  return {expand(file.tasks), {file.text}, file.output.string()};
}

/// A result file holds all its points and ensembles, so it needs no other to go on.
Sweep sweep_of_results(const std::string& path) {
  const Ledger ledger = read_results(path);
  Sweep sweep{{}, ledger.sweeps(), path};
  for (const Entry& entry : ledger.entries()) {
    if (entry.role != Role::step) sweep.points.push_back(entry.point);
  }
  return sweep;
}

int run_file(const Command& command) {
  const std::string& path = single_operand(command, "a sweep file or a result file");
  const Output output(command.arguments, nullptr);
  const std::optional<std::string> seed = command.arguments.text("seed");
  const bool is_results = is_hdf5_file(path) || path.ends_with(".h5");
  if (is_results && seed) throw InputError("option --seed: the seeds of {} are fixed", path);
  Sweep sweep = is_results ? sweep_of_results(path) : sweep_of_file(path, seed);
  std::vector<const Analysis*> present;
  for (const Point& point : sweep.points) present.push_back(point.analysis);
  output.require_match(present);
  return run_sweep(command, std::move(sweep), output);
}

}  // namespace

Verb run_verb() {
  return {"run",
          "any mix of analyses from a sweep file; or all the units of a result file",
          "SWEEP.toml|FILE.h5",
          "input/quickstart.toml -o results/quickstart.h5",
          {{"Parameters", {{"seed", "LIST", "replaces every seed in the sweep file"}}},
           Output::flags(nullptr),
           EngineSettings::flags()},
          run_file};
}

}  // namespace scgldpc
