#include "scaling/wave_profile.h"

#include <algorithm>
#include <cmath>

#include "scaling/critical_phase.h"
#include "scaling/interpolate.h"

namespace scgldpc {

void WaveProfile::probe(const Protograph& one_wave, Decoder decoder, double erasure_probability) {
  const std::optional<CriticalPhase> phase =
      critical_phase(graph_evolution(one_wave, decoder, erasure_probability));
  if (!phase) return;
  epsilon.push_back(erasure_probability);
  a_least.push_back(phase->a_least);
  a_most.push_back(phase->a_most);
  steps_per_position.push_back(phase->steps_per_position());
}

bool WaveProfile::vanishes_at_threshold() const {
  return std::abs(slope(epsilon.size() - 1) / slope(epsilon.size() - 2) - 1) < 0.15;
}

// a_least is nearly proportional to the gap, so their ratio is what is interpolated.
WaveLevels WaveProfile::at(double erasure_probability) const {
  std::vector<double> slopes;
  std::vector<double> ripples;
  for (std::size_t i = 0; i < epsilon.size(); ++i) {
    slopes.push_back(slope(i));
    ripples.push_back(a_most[i] - a_least[i]);
  }
  const double probed = std::max(erasure_probability, epsilon.front());
  const double least = interpolate(epsilon, slopes, probed) * (threshold - erasure_probability);
  return {least, least + std::max(interpolate(epsilon, ripples, probed), 0.0),
          interpolate(epsilon, steps_per_position, probed)};
}

}  // namespace scgldpc
