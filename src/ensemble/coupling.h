#pragma once

#include <cstdint>
#include <string_view>

#include "ensemble/ensemble.h"

namespace scgldpc {

enum class Termination : std::uint8_t { block, terminated, tail_biting };

std::string_view termination_name(Termination termination);
Termination termination_named(std::string_view name);

/// How an edge spreading becomes a finite graph. The block ensemble is a ring of one position.
struct Coupling {
  Termination termination = Termination::block;
  int length = 1;  ///< L, the number of variable positions.

  static Coupling block() { return {}; }
  static Coupling terminated(int length) { return {Termination::terminated, length}; }
  static Coupling tail_biting(int length) { return {Termination::tail_biting, length}; }

  bool wraps() const { return termination != Termination::terminated; }
  int constraint_positions(int width) const { return wraps() ? length : length + width; }
};

/// The counts of a coupled protograph.
struct Dimensions {
  std::int64_t variables = 0;
  std::int64_t sent_variables = 0;
  std::int64_t constraints = 0;  ///< Those with at least one edge.
  std::int64_t edges = 0;
  std::int64_t parity_checks = 0;  ///< The sum of the ranks of the shortened codes.
  std::int64_t rate_increase = 0;  ///< Delta: the checks that shortening takes away.

  /// The design rate, which is negative for some short chains. Of a fixed code, the true rate.
  double rate() const {
    return static_cast<double>(variables - parity_checks) / static_cast<double>(sent_variables);
  }
};

/// Takes a time that does not grow with L.
Dimensions dimensions(const Ensemble& ensemble, Coupling coupling);

}  // namespace scgldpc
