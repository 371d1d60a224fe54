#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "peeling/check_states.h"
#include "peeling/lifted_ensemble.h"

namespace scgldpc {

/// The erased variables of one frame on a graph of its own, with their edges. The edges of
/// received variables are never drawn. Position p lives in slot p % slots, so that a window can
/// slide over a chain of any length.
///
/// A variable's NodeId is the place of its record: 2 * degree + (1 if erased), then its sockets.
template <class Checks>
class ResidualGraph {
 public:
  ResidualGraph(const LiftedEnsemble& code, const NodeRules& rules, int slots)
      : code_(code),
        slots_(slots),
        checks_(rules, std::size_t{checks_per_position()} * slots),
        copies_(static_cast<std::size_t>(slots) * code.columns()) {
    for (int column = 0; column < code.columns(); ++column) {
      column_starts_.push_back(words_per_position_);
      words_per_position_ += code.lifting() * record_words(column);
    }
    records_.resize(std::size_t{words_per_position_} * slots);
  }

  const Checks& checks() const { return checks_; }
  NodeId checks_per_position() const { return code_.rows() * code_.lifting(); }
  NodeId first_check(int position) const { return position % slots_ * checks_per_position(); }
  NodeId first_variable(int position) const { return position % slots_ * words_per_position_; }

  void clear_checks(int position) {
    for (int row = 0; row < code_.rows(); ++row) {
      checks_.clear(first_check(position) + row * code_.lifting(), code_.lifting(), row);
    }
  }

  /// Draws the erased variables of a position, whose checks must be clear or in use. Returns how
  /// many they are.
  std::int64_t load_variables(std::int64_t frame, int position, double epsilon) {
    std::int64_t erased = 0;
    for (int column = 0; column < code_.columns(); ++column) {
      copies(position, column) = code_.erased_copies(frame, position, column, epsilon);
      load_column(frame, position, column);
      erased += copies(position, column);
    }
    return erased;
  }

  /// The same for the whole graph.
  std::int64_t load(std::int64_t frame, double epsilon) {
    for (int position = 0; position < code_.check_positions(); ++position) clear_checks(position);
    std::int64_t erased = 0;
    for (int position = 0; position < code_.length(); ++position) {
      erased += load_variables(frame, position, epsilon);
    }
    return erased;
  }

  /// How many copies of a variable the channel erased.
  std::uint32_t& copies(int position, int column) {
    return copies_[static_cast<std::size_t>(position % slots_) * code_.columns() + column];
  }
  NodeId variable(int position, int column, std::uint32_t copy) const {
    return first_variable(position) + column_starts_[column] + copy * record_words(column);
  }
  bool is_erased(NodeId variable) const { return (records_[variable] & 1) != 0; }

  /// Marks a variable as known, and tells whether that is news.
  bool claim(NodeId variable) {
    const bool erased = is_erased(variable);
    records_[variable] &= ~NodeId{1};
    return erased;
  }

  /// Takes a variable's edges away, calling changed(check, CheckChange) for each.
  template <class Callback>
  void remove(NodeId variable, Callback changed) {
    const NodeId* socket = &records_[variable] + 1;
    const NodeId* const end = socket + (records_[variable] >> 1);
    do {
      const NodeId here = *socket;
      changed(here >> checks_.socket_bits(), checks_.detach(here, variable));
    } while (++socket != end);
  }

 private:
  NodeId record_words(int column) const { return 1 + code_.degree(column); }

  void load_column(std::int64_t frame, int position, int column) {
    const std::uint32_t count = copies(position, column);
    const NodeId first = variable(position, column, 0);
    const NodeId stride = record_words(column);
    const NodeId header = 2 * code_.degree(column) + 1;
    NodeId word = 1;
    for (int index = 0; count > 0 && index < std::ssize(code_.bundles(column)); ++index) {
      const EdgeBundle& bundle = code_.bundles(column)[index];
      code_.draw_bundle(frame, position, column, index, count, images_);
      const NodeId checks = first_check(code_.check_position(position, bundle.component)) +
                            bundle.row * code_.lifting();
      const std::uint32_t* images = images_.data();
      for (const int edge : bundle.edges) {
        for (NodeId copy = 0, id = first; copy < count; ++copy, id += stride) {
          const NodeId socket = checks_.socket(checks + images[copy], edge);
          records_[id] = header;
          records_[id + word] = socket;
          checks_.attach(socket, id);
        }
        images += code_.lifting();
        ++word;
      }
    }
  }

  const LiftedEnsemble& code_;
  int slots_;
  Checks checks_;
  std::vector<std::uint32_t> copies_;
  std::vector<NodeId> column_starts_;
  NodeId words_per_position_ = 0;
  std::vector<NodeId> records_;
  std::vector<std::uint32_t> images_;
};

/// Makes a Kernel<Checks> with the fastest Checks that serve the rules.
template <class Interface, template <class> class Kernel, class... Arguments>
std::unique_ptr<Interface> make_kernel(const NodeRules& rules, const Arguments&... arguments) {
  if (ParityChecks::serves(rules)) {
    return std::make_unique<Kernel<ParityChecks>>(rules, arguments...);
  }
  if (TabulatedChecks::serves(rules)) {
    return std::make_unique<Kernel<TabulatedChecks>>(rules, arguments...);
  }
  return std::make_unique<Kernel<GeneralChecks>>(rules, arguments...);
}

}  // namespace scgldpc
