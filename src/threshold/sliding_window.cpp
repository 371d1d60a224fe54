#include "threshold/sliding_window.h"

#include <algorithm>

namespace scgldpc {

SlidingWindow::SlidingWindow(const EdgeClasses& classes, int length, int window)
    : length_(length), window_(window), evolution_(classes, segment(classes.width)) {}

Segment SlidingWindow::segment(int width) const {
  const int remaining = length_ - place_;
  return {has_reached_end() ? remaining + width : window_, -std::min(place_, width), remaining};
}

void SlidingWindow::slide() {
  ++place_;
  evolution_ = evolution_.slid(segment(evolution_.classes().width));
}

void SlidingWindow::skip_ahead() { place_ = std::max(place_, length_ - window_ - 1); }

}  // namespace scgldpc
