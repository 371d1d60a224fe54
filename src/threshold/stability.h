#pragma once

#include "threshold/bracket.h"
#include "threshold/density_evolution.h"

namespace scgldpc {

/// Whether some variable keeps a positive erasure probability at every epsilon above 0, as two of
/// degree one on a parity check do, or punctured ones that form a stopping set.
bool never_decodes(const EdgeClasses& classes, Segment segment);

/// Answers whether the decoded state attracts those near it. If it does not, decoding fails.
class Stability {
 public:
  /// `classes` must outlive this object.
  Stability(const EdgeClasses& classes, Segment segment);

  /// False if the graph is too large for the test, so that holds_at() only looks for a floor.
  bool is_exact() const;
  bool holds_at(double epsilon);
  /// Where stability is lost, at or below guess.upper. The lower end of the guess may be wrong.
  Bracket threshold(Bracket guess, double tolerance);

 private:
  bool contracts(double epsilon) const;

  const EdgeClasses* classes_;
  Segment segment_;
  double stable_up_to_ = -1;
  double unstable_from_;
};

}  // namespace scgldpc
