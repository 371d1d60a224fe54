#include "distance/random_code.h"

#include <cmath>
#include <numbers>

namespace scgldpc {

double random_code_exponent(double delta, double rate) {
  const double entropy = -delta * std::log(delta) - (1 - delta) * std::log1p(-delta);
  return (delta > 0 && delta < 1 ? entropy : 0) - (1 - rate) * std::numbers::ln2;
}

std::optional<double> random_code_growth_rate(double rate) {
  if (rate < 0) return {};
  if (rate == 0) return 0.5;
  double low = 0;
  for (int bit = 2; bit < 64; ++bit) {
    const double trial = low + std::ldexp(1.0, -bit);
    if (random_code_exponent(trial, rate) < 0) low = trial;
  }
  return low;
}

}  // namespace scgldpc
