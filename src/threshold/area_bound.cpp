#include "threshold/area_bound.h"

namespace scgldpc {
namespace {

constexpr double wanted_accuracy = 1e-5;

/// The area under the parabola through three samples, over its upper `fraction`.
double parabola_area(const ExitCurve::Sample* samples, double fraction) {
  const double low = samples[0].h;
  const double middle = samples[1].h;
  const double high = samples[2].h;
  const double linear = (4 * middle - 3 * high - low) / 2;
  const double quadratic = 2 * (high - 2 * middle + low) / 3;
  return (samples[2].epsilon - samples[0].epsilon) * fraction *
         (high + fraction * (linear + fraction * quadratic));
}

/// Never below the BP threshold, where the curve ends.
double epsilon_with_area_above(const ExitCurve& curve, double area) {
  if (area <= 0) return 1;
  for (std::size_t top = curve.samples.size() - 1; top >= 2; top -= 2) {
    const ExitCurve::Sample* samples = &curve.samples[top - 2];
    if (parabola_area(samples, 1) < area) {
      area -= parabola_area(samples, 1);
      continue;
    }
    Bracket fraction;
    while (fraction.width() > 1e-12) {
      const double middle = fraction.middle();
      (parabola_area(samples, middle) < area ? fraction.lower : fraction.upper) = middle;
    }
    return samples[2].epsilon - fraction.middle() * (samples[2].epsilon - samples[0].epsilon);
  }
  return curve.threshold.lower;
}

}  // namespace

double exit_area(const ExitCurve& curve) {
  double area = 0;
  for (std::size_t low = 0; low + 2 < curve.samples.size(); low += 2) {
    area += parabola_area(&curve.samples[low], 1);
  }
  return area;
}

std::optional<Bracket> area_bound(const ExitCurve& curve, double rate) {
  if (rate <= 0) return Bracket{1, 1};
  const double excess = exit_area(curve) - rate;
  if (excess < -curve.area_error) return std::nullopt;
  // A curve with no jump below 1 that encloses the rate is the MAP decoder's own. It meets zero too
  // flatly for the area to tell where.
  const bool is_continuous = curve.jumps.empty() || curve.jumps.front().above.epsilon == 1;
  if (is_continuous && excess <= curve.area_error) return curve.threshold;
  Bracket bound = {epsilon_with_area_above(curve, rate + curve.area_error),
                   epsilon_with_area_above(curve, rate - curve.area_error)};
  bound.converged = curve.converged && bound.width() <= 2 * wanted_accuracy;
  return bound;
}

}  // namespace scgldpc
