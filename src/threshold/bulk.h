#pragma once

#include "threshold/descent.h"
#include "threshold/stability.h"

namespace scgldpc {

/// Long enough, as a rule, for a wave to leave its end of a chain before it feels the other.
inline int trial_length(const EdgeClasses& classes) { return 16 * (classes.width + 1); }

/// The middle of an endless chain, which evolves as the block ensemble does.
class Bulk {
 public:
  /// `classes` must outlive this object.
  Bulk(const EdgeClasses& classes, double margin);
  Bulk(const Bulk&) = delete;
  Bulk& operator=(const Bulk&) = delete;

  /// Whether a few erasures die out as they spread. Then a position that is all but known may be
  /// taken as known, which leaves a shorter chain.
  bool damps_erasures(double epsilon);

  /// Finds the fixed point that the members below refer to. False if that was given up.
  bool settle(double epsilon);
  bool is_decoded() const { return descent_.is_decoded(); }
  const DensityEvolution& evolution() const { return evolution_; }
  /// Whether a chain's messages are still the bulk's at w + 1 positions in a row. Then its two ends
  /// do not feel each other, and a longer chain only has more of those positions.
  bool survives_in(const Messages& chain) const;

 private:
  double margin_;
  DensityEvolution evolution_;
  Descent descent_;
  Stability stability_;
};

}  // namespace scgldpc
