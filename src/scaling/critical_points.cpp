#include "scaling/critical_points.h"

#include <algorithm>

#include "scaling/interpolate.h"

namespace scgldpc {
namespace {

/// a must rise by this share on both sides of a minimum, which is more than its error.
double least_prominence(const GraphEvolution& evolution) { return evolution.exact ? 1e-4 : 0.05; }

CriticalPoint refined_minimum(const GraphEvolution& evolution, std::size_t i) {
  const auto around = [&](const std::vector<double>& values) {
    return std::span(values).subspan(i - 1).first<3>();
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
