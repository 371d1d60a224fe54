#pragma once

#include <cstdint>
#include <vector>

#include "scaling/fit_plan.h"

namespace scgldpc {

/// Sums over trajectories of x = sqrt(N) (a - expected a), on the grid of a FitPlan.
struct PathSums {
  std::int64_t frames = 0;
  std::int64_t stalled = 0;      ///< Further frames, which ended before the critical window did.
  std::vector<double> values;    ///< By point.
  std::vector<double> squares;   ///< By point.
  std::vector<double> products;  ///< By lag, weighted over the window's pairs.

  /// Adds `times` copies of `other`; -1 takes it out again.
  void add(const PathSums& other, int times = 1);
};

/// Runs frames first ... last - 1.
PathSums sample_paths(const FitTarget& target, const FitPlan& plan, std::int64_t first,
                      std::int64_t last);

}  // namespace scgldpc
