#include "scgldpc/analyse.h"

#include "analysis/registry.h"
#include "library/internals.h"
#include "support/error.h"
#include "support/text.h"
#include "sweep/forecast.h"
#include "sweep/machine.h"
#include "sweep/scheduler.h"
#include "sweep/task.h"

namespace scgldpc::v1 {
namespace {

const Analysis& analysis_of_verb(const std::string& verb) {
  std::vector<std::string> verbs;
  for (const Analysis& analysis : analyses()) {
    if (analysis.is_verb() && verbs.emplace_back(analysis.name) == verb) return analysis;
  }
  throw InputError("unknown verb '{}'{}", verb, suggestion(verb, verbs));
}

}  // namespace

std::vector<Row> analyse(const std::string& verb, const Ensemble& ensemble,
                         const Options& options) {
  Task task{.analysis = &analysis_of_verb(verb),
            .place = "analyse",
            .ensembles = {{ensemble.name(), ""}},
            .loaded = Internals::unwrap(ensemble)};
  for (const auto& [key, value] : options) {
    option_with_key(task.analysis->options, key);
    task.settings[key] = {value.text(), "option " + key};
  }
  Ledger ledger;
  Scheduler scheduler(ledger, expand({task}), 1);
  require_memory(scheduler.planned(), usable_memory());
  while (!scheduler.finished()) {
    for (const Unit& unit : scheduler.next_parcel()) scheduler.accept(execute(unit));
  }
  std::vector<Row> rows;
  for (const Entry* entry : scheduler.requested()) {
    for (const scgldpc::Row& row : entry->result)
      rows.push_back(Internals::wrap(entry->point, row));
  }
  return rows;
}

}  // namespace scgldpc::v1
