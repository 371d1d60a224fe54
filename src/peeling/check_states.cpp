#include "peeling/check_states.h"

namespace scgldpc {
namespace {

constexpr int max_tabulated_degree = 16;
constexpr std::size_t max_table_entries = 1 << 20;
constexpr NodeId no_neighbour = ~NodeId{0};

}  // namespace

bool TabulatedChecks::serves(const NodeRules& rules) {
  return rules.max_degree() <= max_tabulated_degree &&
         rules.distinct.size() << rules.max_degree() <= max_table_entries;
}

TabulatedChecks::TabulatedChecks(const NodeRules& rules, std::size_t checks)
    : socket_bits_(edge_bits(rules.max_degree())),
      edge_mask_((1 << socket_bits_) - 1),
      states_(checks),
      neighbours_(checks << socket_bits_) {
  std::vector<std::uint32_t> starts;
  for (const NodeRule& rule : rules.distinct) {
    starts.push_back(table_.size());
    capacity_ = std::max<std::int64_t>(capacity_, rule.capacity());
    for (std::uint32_t erased = 0; erased < 1U << rule.degree(); ++erased) {
      table_.push_back(rule.recovered(erased));
    }
  }
  for (const int rule : rules.index_of_row) table_starts_.push_back(starts[rule]);
}

GeneralChecks::GeneralChecks(const NodeRules& rules, std::size_t checks)
    : rules_(rules),
      socket_bits_(edge_bits(rules.max_degree())),
      states_(checks),
      neighbours_(checks << socket_bits_) {}

void GeneralChecks::clear(NodeId first, NodeId count, int row) {
  std::fill_n(&states_[first], count, State{.rule = static_cast<NodeId>(rules_.index_of_row[row])});
  std::fill_n(&neighbours_[socket(first, 0)], std::size_t{count} << socket_bits_, no_neighbour);
}

void GeneralChecks::attach(NodeId socket, NodeId variable) {
  State& state = states_[socket >> socket_bits_];
  state.erased ^= std::uint64_t{1} << (socket & ((1 << socket_bits_) - 1) & 63);
  ++state.count;
  neighbours_[socket] = variable;
}

CheckChange GeneralChecks::detach(NodeId socket, NodeId /*variable*/) {
  State& state = states_[socket >> socket_bits_];
  const std::uint64_t before = recoverable(state);
  state.erased ^= std::uint64_t{1} << (socket & ((1 << socket_bits_) - 1) & 63);
  --state.count;
  neighbours_[socket] = no_neighbour;
  const std::uint64_t after = recoverable(state);
  return {before != 0, after != 0, (after & ~before) != 0};
}

std::uint64_t GeneralChecks::recoverable(const State& state) const {
  const NodeRule& rule = rules_.distinct[state.rule];
  const bool few = state.count > 0 && state.count <= rule.capacity();
  if (rule.counts()) return few;
  return few || rule.decoder() == Decoder::map ? rule.recovered(state.erased) : 0;
}

NodeId* GeneralChecks::recover(NodeId check, NodeId* out) const {
  const NodeRule& rule = rules_.distinct[states_[check].rule];
  const NodeId* neighbours = &neighbours_[socket(check, 0)];
  std::uint64_t edges = recoverable(states_[check]);
  if (edges != 0 && rule.counts()) {
    return std::remove_copy(neighbours, neighbours + rule.degree(), out, no_neighbour);
  }
  for (; edges != 0; edges &= edges - 1) *out++ = neighbours[std::countr_zero(edges)];
  return out;
}

}  // namespace scgldpc
