#pragma once

#include <optional>

#include "threshold/exit_curve.h"

namespace scgldpc {

/// The area under the whole curve.
double exit_area(const ExitCurve& curve);

/// The area theorem's upper bound on the MAP threshold: the epsilon above which the area under the
/// curve equals the rate, with the uncertainty of that area. Empty if the whole area is less than
/// the rate, which then counts punctured variables that no decoder can find.
std::optional<Bracket> area_bound(const ExitCurve& curve, double rate);

}  // namespace scgldpc
