#include "peeling/lane_graph.h"

#include <algorithm>

namespace scgldpc {

LaneGraph::LaneGraph(const LiftedEnsemble& code, const NodeRules& rules, int slots, int words)
    : code_(code), slots_(slots), words_(words), groups_(rules.distinct.size()) {
  for (int row = 0; row < code.rows(); ++row) {
    Group& group = groups_[rules.index_of_row[row]];
    row_starts_.push_back(std::size_t{group.checks} * rules.of_row(row).degree());
    group.checks += code.lifting();
  }
  for (std::size_t index = 0; index < groups_.size(); ++index) {
    const NodeRule& rule = rules.distinct[index];
    Group& group = groups_[index];
    group.degree = rule.degree();
    group.start = edges_per_position_;
    group.is_parity = rule.is_parity_check();
    if (!group.is_parity) group.circuit = node_circuit(rule);
    const std::size_t padded = (group.checks + check_padding - 1) / check_padding * check_padding;
    edges_per_position_ += padded * group.degree;
    registers_.resize(std::max(registers_.size(), group.circuit.registers * register_words));
  }
  for (int row = 0; row < code.rows(); ++row) {
    row_starts_[row] += groups_[rules.index_of_row[row]].start;
  }
  neighbours_.resize(edges_per_position_ * slots, slots * words_per_position());
  live_checks_.resize(groups_.size() * slots);
}

void LaneGraph::open_checks(int position) {
  const bool is_shortened = position < code_.ensemble().width || position >= code_.length();
  if (code_.coupling().wraps() || !is_shortened) return;
  const std::size_t known = slots_ * words_per_position();
  for (int row = 0; row < code_.rows(); ++row) {
    const std::size_t degree = code_.ensemble().rows[row].edges.size();
    std::uint32_t* check = neighbours_at(position) + row_starts_[row];
    // With one known variable for all, each check would wait for the store of the one before.
    for (std::size_t copy = 0; copy < code_.lifting(); ++copy) {
      check = std::fill_n(check, degree, known + copy * words_);
    }
  }
}

void LaneGraph::draw_edges(std::int64_t graph, int position) {
  const std::uint32_t lifting = code_.lifting();
  const std::uint32_t words = words_;
  for (int column = 0; column < code_.columns(); ++column) {
    const auto first = static_cast<std::uint32_t>(first_word(position) + column * words_per_column());
    for (int index = 0; index < std::ssize(code_.bundles(column)); ++index) {
      const EdgeBundle& bundle = code_.bundles(column)[index];
      code_.draw_bundle(graph, position, column, index, lifting, images_);
      const std::size_t degree = code_.ensemble().rows[bundle.row].edges.size();
      std::uint32_t* checks =
          neighbours_at(code_.check_position(position, bundle.component)) + row_starts_[bundle.row];
      const std::uint32_t* image = images_.data();
      for (const int edge : bundle.edges) {
        for (std::uint32_t copy = 0; copy < lifting; ++copy) {
          checks[*image++ * degree + edge] = first + copy * words;
        }
      }
    }
  }
}

void LaneGraph::revive_checks(int position) {
  std::uint32_t* live = &live_checks_[position % slots_ * groups_.size()];
  for (const Group& group : groups_) *live++ = group.checks;
}

void LaneGraph::sweep(int slot, LaneSweep& sweep) {
  sweep.words = words_;
  sweep.registers = registers_.data();
  for (std::size_t index = 0; index < groups_.size(); ++index) {
    const Group& group = groups_[index];
    std::uint32_t& live = live_checks_[slot * groups_.size() + index];
    if (live == 0) continue;
    sweep.degree = group.degree;
    sweep.circuit = group.is_parity ? nullptr : &group.circuit;
    sweep.neighbours = neighbours_at(slot) + group.start;
    sweep.live_checks = live;
    run_sweep(sweep);
    live = sweep.live_checks;
  }
}

}  // namespace scgldpc
