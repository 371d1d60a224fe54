#include "peeling/node_rule.h"

#include <algorithm>
#include <array>
#include <bit>

namespace scgldpc {

NodeRule::NodeRule(const BaseRow& row, Decoder decoder)
    : degree_(static_cast<int>(row.edges.size())), decoder_(decoder) {
  if (decoder == Decoder::bd) {
    capacity_ = std::min(row.code.bd_distance() - 1, degree_);
  } else if (!row.code.is_single_parity_check()) {
    capacity_ = row.code.rank();
    columns_ = row.code_in_edge_order().columns();
  }
}

// Gaussian elimination on the erased columns. A position is determined unless it takes part in a
// linear dependence among them.
std::uint64_t NodeRule::recovered(std::uint64_t erased) const {
  if (std::popcount(erased) > max_erasures()) return 0;
  if (counts()) return erased;
  struct Combination {
    std::uint64_t sum, pivot, positions;
  };
  std::array<Combination, 64> basis;
  int rank = 0;
  std::uint64_t dependent = 0;
  for (std::uint64_t rest = erased; rest != 0; rest &= rest - 1) {
    std::uint64_t sum = columns_[std::countr_zero(rest)];
    std::uint64_t positions = rest & -rest;
    for (int i = 0; i < rank; ++i) {
      const std::uint64_t used = -static_cast<std::uint64_t>((sum & basis[i].pivot) != 0);
      sum ^= basis[i].sum & used;
      positions ^= basis[i].positions & used;
    }
    basis[rank] = {sum, sum & -sum, positions};
    rank += sum != 0;
    dependent |= sum == 0 ? positions : 0;
  }
  return decoder_ == Decoder::ml && dependent != 0 ? 0 : erased & ~dependent;
}

NodeRules::NodeRules(const Ensemble& ensemble, Decoder decoder) {
  for (const BaseRow& row : ensemble.rows) {
    NodeRule rule(row, decoder);
    const auto found = std::find(distinct.begin(), distinct.end(), rule);
    index_of_row.push_back(static_cast<int>(found - distinct.begin()));
    if (found == distinct.end()) distinct.push_back(std::move(rule));
  }
}

int NodeRules::max_degree() const {
  return std::ranges::max(distinct, {}, &NodeRule::degree).degree();
}

}  // namespace scgldpc
