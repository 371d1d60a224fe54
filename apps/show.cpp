#include "cli/output.h"
#include "cli/verb.h"
#include "store/result_store.h"
#include "sweep/tabulate.h"

namespace scgldpc {
namespace {

int show_results(const Command& command) {
  const Output output(command.arguments, nullptr);
  const Ledger ledger = read_results(single_operand(command, "a result file"));
  const std::vector<const Entry*> entries = ledger.requested();
  std::vector<const Analysis*> present;
  present.reserve(entries.size());
  for (const Entry* entry : entries) present.push_back(entry->point.analysis);
  output.require_match(present);
  output.print(tabulate(entries, ledger.pools_seeds));
  return exit_done;
}

}  // namespace

Verb show_verb() {
  return {"show",
          "the tables of a result file, also while a job writes to it",
          "FILE.h5",
          "results/quickstart.h5 --analysis threshold --format csv",
          {Output::flags(nullptr)},
          show_results};
}

}  // namespace scgldpc
