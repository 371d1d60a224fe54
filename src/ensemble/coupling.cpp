#include "ensemble/coupling.h"

#include <algorithm>

#include "support/error.h"

namespace scgldpc {

std::string_view termination_name(Termination termination) {
  if (termination == Termination::block) return "block";
  return termination == Termination::terminated ? "terminated" : "tail-biting";
}

Termination termination_named(std::string_view name) {
  for (const auto termination :
       {Termination::block, Termination::terminated, Termination::tail_biting}) {
    if (termination_name(termination) == name) return termination;
  }
  throw InputError("unknown termination '{}'; choose from terminated, tail-biting", name);
}

Dimensions dimensions(const Ensemble& ensemble, Coupling coupling) {
  const std::int64_t length = coupling.length;
  const int width = ensemble.width;
  Dimensions counts;
  counts.variables = length * ensemble.columns;
  counts.sent_variables = length * ensemble.sent_columns();
  const int positions = coupling.constraint_positions(width);
  for (const BaseRow& row : ensemble.rows) {
    counts.edges += length * std::ssize(row.edges);
    counts.constraints += positions;
    counts.parity_checks += std::int64_t{positions} * row.code.rank();
    if (coupling.wraps()) continue;
    for (int position = 0; position < positions; ++position) {
      // Only the first and last w positions are shortened.
      if (position == width) position = std::max(width, coupling.length);
      std::vector<int> labels;
      for (const BaseEdge& edge : row.edges) {
        const int source = position - edge.component;
        if (source >= 0 && source < length) labels.push_back(edge.label);
      }
      if (position == positions) break;
      counts.constraints -= labels.empty() ? 1 : 0;
      counts.rate_increase += row.code.rank() - row.code.shortened_to(labels).rank();
    }
  }
  counts.rate_increase += length * ensemble.redundant_checks;
  counts.parity_checks -= counts.rate_increase;
  return counts;
}

}  // namespace scgldpc
