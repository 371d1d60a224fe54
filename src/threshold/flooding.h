#pragma once

#include <cstdint>

#include "threshold/density_evolution.h"

namespace scgldpc {

/// Plain flooding iterations, counted, from the constraints' last replies.
class Flooding {
 public:
  /// `evolution` must outlive this object.
  Flooding(DensityEvolution& evolution, double epsilon);

  void iterate();
  /// Iterates until no variable's erasure probability is above `target`, and says whether it got
  /// there. It gives up at a count of `limit`, or once it is at rest.
  bool reach(double target, std::int64_t limit);

  std::int64_t iterations() const { return iterations_; }
  /// Whether the messages have stopped changing.
  bool is_at_rest() const { return is_at_rest_; }

 private:
  DensityEvolution& evolution_;
  double epsilon_;
  Messages p_;
  Messages earlier_;
  std::int64_t iterations_ = 0;
  bool is_at_rest_ = false;
};

}  // namespace scgldpc
