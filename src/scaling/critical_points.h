#pragma once

#include <optional>
#include <vector>

#include "scaling/graph_evolution.h"

namespace scgldpc {

/// A local minimum of the expected a(tau).
struct CriticalPoint {
  double tau = 0;
  double a = 0;
  double v = 0;
  double curvature = 0;  ///< a''(tau)
};

/// In order of time.
std::vector<CriticalPoint> critical_points(const GraphEvolution& evolution);

/// The one with the least a, if there is any.
std::optional<CriticalPoint> lowest_critical_point(const GraphEvolution& evolution);

}  // namespace scgldpc
