#pragma once

#include <doctest/doctest.h>

#include "threshold/bracket.h"
#include "threshold/flooding.h"
#include "threshold/flush_denormals.h"

namespace scgldpc::testing {

/// Checks a bracket by flooding alone, `gap` outside each end. Flooding is itself tested against
/// PlainEvolution, and is fast enough to come close.
inline void check_by_flooding(const EdgeClasses& classes, Segment segment, Bracket bracket,
                              double gap) {
  constexpr std::int64_t limit = 5'000'000;
  constexpr double decoded = 1e-24;
  const FlushDenormals flush;
  if (bracket.lower > gap) {
    DensityEvolution evolution(classes, segment);
    CHECK(Flooding(evolution, bracket.lower - gap).reach(decoded, limit));
  }
  if (bracket.upper < 1 - gap) {
    DensityEvolution evolution(classes, segment);
    Flooding flooding(evolution, bracket.upper + gap);
    CHECK_FALSE(flooding.reach(bracket.upper == 0 ? 0 : decoded, limit));
    CHECK(flooding.is_at_rest());
  }
}

}  // namespace scgldpc::testing
