#include "threshold/flooding.h"

#include <algorithm>

namespace scgldpc {
namespace {

constexpr int iterations_between_tests = 16;

/// Rounding can keep the last bits of a fixed point moving for ever.
bool has_rested(double now, double earlier) { return now >= earlier * (1 - 1e-14); }

}  // namespace

Flooding::Flooding(DensityEvolution& evolution, double epsilon)
    : evolution_(evolution), epsilon_(epsilon), p_(evolution.messages(epsilon)), earlier_(p_) {}

void Flooding::iterate() {
  evolution_.iterate(epsilon_, p_);
  if (++iterations_ % iterations_between_tests != 0) return;
  is_at_rest_ = std::ranges::equal(p_, earlier_, has_rested);
  earlier_ = p_;
}

bool Flooding::reach(double target, std::int64_t limit) {
  const Segment& segment = evolution_.segment();
  for (int t = 0; t < std::min(segment.end_variable, segment.positions); ++t) {
    while (evolution_.worst_erasure(epsilon_, t) > target) {
      if (iterations_ >= limit || is_at_rest_) return false;
      iterate();
    }
  }
  return true;
}

}  // namespace scgldpc
