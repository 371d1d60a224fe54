#include "scaling/critical_points.h"

#include <algorithm>
#include <array>

#include "scaling/interpolate.h"

namespace scgldpc {
namespace {

/// a must rise by this share on both sides of a minimum, which is more than its error.
double least_prominence(const GraphEvolution& evolution) { return evolution.exact ? 1e-4 : 0.05; }

/// Fits a parabola through the neighbours of sample i, or if a is noisy through samples well above.
CriticalPoint refined_minimum(const GraphEvolution& evolution, std::size_t i) {
  const double clear_of = evolution.exact ? 0 : 1.3 * evolution.a[i];
  const auto is_too_low = [&](std::size_t j) {
    return evolution.a[j] < clear_of && j > 0 && j + 1 < evolution.a.size();
  };
  std::size_t left = i - 1;
  std::size_t right = i + 1;
  while (is_too_low(left) && is_too_low(right)) --left, ++right;
  const auto around = [&](const std::vector<double>& values) {
    return std::array{values[left], values[i], values[right]};
  };
  const Parabola a(around(evolution.tau), around(evolution.a));
  const Parabola v(around(evolution.tau), around(evolution.v));
  const double tau = a.vertex();
  if (!(a.curvature() > 0 && a(tau) > 0)) return {evolution.tau[i], evolution.a[i], evolution.v[i]};
  return {tau, a(tau), v(tau), a.curvature()};
}

}  // namespace

std::vector<CriticalPoint> critical_points(const GraphEvolution& evolution) {
  const std::vector<double>& a = evolution.a;
  const double factor = 1 + least_prominence(evolution);
  std::vector<CriticalPoint> points;
  bool falling = false;
  std::size_t extreme = 0;
  for (std::size_t i = 1; i < a.size(); ++i) {
    if (falling ? a[i] < a[extreme] : a[i] > a[extreme]) {
      extreme = i;
    } else if (falling ? a[i] > factor * a[extreme] : factor * a[i] < a[extreme]) {
      if (falling) points.push_back(refined_minimum(evolution, extreme));
      falling = !falling;
      extreme = i;
    }
  }
  return points;
}

std::optional<CriticalPoint> lowest_critical_point(const GraphEvolution& evolution) {
  const std::vector<CriticalPoint> points = critical_points(evolution);
  if (points.empty()) return std::nullopt;
  return std::ranges::min(points, {}, &CriticalPoint::a);
}

}  // namespace scgldpc
