#include "peeling/footprint.h"

#include <algorithm>
#include <bit>

#include "support/error.h"

namespace scgldpc {
namespace {

constexpr double max_edges_in_memory = 5e8;
constexpr double max_sockets_in_memory = 4e9;

}  // namespace

Footprint::Footprint(const Ensemble& ensemble, int lifting, int positions) {
  const double copies = static_cast<double>(lifting) * positions;
  std::size_t max_degree = 0;
  for (const BaseRow& row : ensemble.rows) {
    edges += copies * static_cast<double>(row.edges.size());
    max_degree = std::max(max_degree, row.edges.size());
  }
  variables = copies * ensemble.columns;
  checks = copies * static_cast<double>(ensemble.rows.size());
  sockets = checks * static_cast<double>(std::bit_ceil(max_degree));
}

void Footprint::require_indexable() const {
  if (edges <= max_edges_in_memory && sockets <= max_sockets_in_memory) return;
  throw InputError(
      "the decoder would hold {:.3g} edges, past the limit of {:.3g}; lower M or L, or simulate "
      "with a window",
      edges, std::min(max_edges_in_memory, edges * max_sockets_in_memory / sockets));
}

double Footprint::single_frame_bytes() const {
  return 4 * (variables + edges) + 4 * sockets + 24 * checks;
}

}  // namespace scgldpc
