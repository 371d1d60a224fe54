#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <vector>

#include "peeling/node_rule.h"

// Three ways to keep the erased neighbours of every constraint node ("check") of one frame, from
// the fastest to the most general. A socket is check << socket_bits() | edge.

namespace scgldpc {

/// Names a variable, check or socket. 32 bits keep the hot arrays small.
using NodeId = std::uint32_t;

/// What the removal of one erased neighbour did to a check.
struct CheckChange {
  bool was_decodable = false;
  bool is_decodable = false;
  bool gained = false;  ///< It now recovers a variable that it did not recover before.
};

/// Single parity checks: a count of the erased neighbours, and their sum, which names the last.
class ParityChecks {
 public:
  static bool serves(const NodeRules& rules) {
    return std::ranges::all_of(rules.distinct, &NodeRule::is_parity_check);
  }
  ParityChecks(const NodeRules& /*rules*/, std::size_t checks) : states_(checks) {}

  static constexpr int socket_bits() { return 0; }
  static NodeId socket(NodeId check, int /*edge*/) { return check; }

  void clear(NodeId first, NodeId count, int /*row*/) { std::fill_n(&states_[first], count, 0); }
  void attach(NodeId socket, NodeId variable) { states_[socket] += term(variable); }
  CheckChange detach(NodeId socket, NodeId variable) {
    const auto left = static_cast<std::uint32_t>(states_[socket] -= term(variable));
    return {left == 0, left == 1, left == 1};
  }
  bool decodable(NodeId check) const { return static_cast<std::uint32_t>(states_[check]) == 1; }

  /// Appends the variables that the check recovers. It may write one entry past them.
  NodeId* recover(NodeId check, NodeId* out) const {
    *out = states_[check] >> 32;
    return out + decodable(check);
  }

 private:
  static std::uint64_t term(NodeId variable) { return std::uint64_t{variable} << 32 | 1; }

  std::vector<std::uint64_t> states_;
};

/// Short codes: a check's state is the index of its erasure pattern in a table of all the rules.
class TabulatedChecks {
 public:
  static bool serves(const NodeRules& rules);
  TabulatedChecks(const NodeRules& rules, std::size_t checks);

  int socket_bits() const { return socket_bits_; }
  NodeId socket(NodeId check, int edge) const { return check << socket_bits_ | edge; }

  void clear(NodeId first, NodeId count, int row) {
    std::fill_n(&states_[first], count, table_starts_[row]);
  }
  void attach(NodeId socket, NodeId variable) {
    states_[socket >> socket_bits_] += edge_bit(socket);
    neighbours_[socket] = variable;
  }
  CheckChange detach(NodeId socket, NodeId /*variable*/) {
    std::uint32_t& state = states_[socket >> socket_bits_];
    const unsigned before = table_[state];
    const unsigned after = table_[state -= edge_bit(socket)];
    return {before != 0, after != 0, (after & ~before) != 0};
  }
  bool decodable(NodeId check) const { return table_[states_[check]] != 0; }

  /// A fixed number of rounds costs less than a branch on the number of variables.
  NodeId* recover(NodeId check, NodeId* out) const {
    const NodeId* neighbours = &neighbours_[std::size_t{check} << socket_bits_];
    const unsigned last_edge = 1U << edge_mask_;
    unsigned edges = table_[states_[check]];
    for (int round = 0; round < capacity_; ++round) {
      *out = neighbours[std::countr_zero(edges | last_edge)];
      out += edges != 0;
      edges &= edges - 1;
    }
    return out;
  }

 private:
  std::uint32_t edge_bit(NodeId socket) const { return 1U << (socket & edge_mask_); }

  // Wider than the arrays' entries, so that the compiler knows that stores leave them alone.
  std::int64_t socket_bits_;
  std::int64_t edge_mask_;
  std::int64_t capacity_ = 0;
  std::vector<std::uint16_t> table_;
  std::vector<std::uint32_t> table_starts_;  ///< By row.
  std::vector<std::uint32_t> states_;
  std::vector<NodeId> neighbours_;  ///< By socket.
};

/// Any codes: the rule is applied at every change.
class GeneralChecks {
 public:
  GeneralChecks(const NodeRules& rules, std::size_t checks);

  int socket_bits() const { return socket_bits_; }
  NodeId socket(NodeId check, int edge) const { return check << socket_bits_ | edge; }

  void clear(NodeId first, NodeId count, int row);
  void attach(NodeId socket, NodeId variable);
  CheckChange detach(NodeId socket, NodeId variable);
  bool decodable(NodeId check) const { return recoverable(states_[check]) != 0; }
  NodeId* recover(NodeId check, NodeId* out) const;

 private:
  struct State {
    std::uint64_t erased = 0;  ///< A set of edges, unless the rule counts.
    std::uint32_t rule = 0;
    std::int32_t count = 0;
  };
  /// A set of edges, or 1 for "all" if the rule counts.
  std::uint64_t recoverable(const State& state) const;

  NodeRules rules_;
  int socket_bits_;
  std::vector<State> states_;
  std::vector<NodeId> neighbours_;
};

/// The bits that number the edges of a check of this degree.
inline int edge_bits(int degree) { return std::bit_width(static_cast<unsigned>(degree - 1)); }

}  // namespace scgldpc
