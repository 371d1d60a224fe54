#pragma once

#include <optional>

namespace scgldpc {

/// The spectral shape of random linear codes: H(delta) - (1 - rate) ln 2.
double random_code_exponent(double delta, double rate);

/// Its first zero, the Gilbert-Varshamov distance. A negative rate has none.
std::optional<double> random_code_growth_rate(double rate);

}  // namespace scgldpc
