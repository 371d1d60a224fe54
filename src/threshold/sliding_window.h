#pragma once

#include "threshold/density_evolution.h"

namespace scgldpc {

/// Density evolution in a window that moves forward along a terminated chain.
class SlidingWindow {
 public:
  /// `classes` must outlive this object.
  SlidingWindow(const EdgeClasses& classes, int length, int window);

  /// The variable position that is decided next, and that is position 0 of evolution().
  int place() const { return place_; }
  /// Whether the window holds the last variable position, and with it all remaining constraints.
  bool has_reached_end() const { return length_ - place_ <= window_; }
  DensityEvolution& evolution() { return evolution_; }

  void slide();
  /// Moves to the last place short of the end, as if the places between had changed nothing.
  void skip_ahead();

 private:
  Segment segment(int width) const;

  int length_;
  int window_;
  int place_ = 0;
  DensityEvolution evolution_;
};

}  // namespace scgldpc
