#include "scaling/wave_profile.h"

#include <algorithm>
#include <cmath>

#include "scaling/critical_phase.h"
#include "scaling/interpolate.h"

namespace scgldpc {
namespace {

constexpr int max_wave_probes = 20;

bool is_stuck_early(const GraphEvolution& evolution, int length) {
  return evolution.outcome != GraphEvolution::Outcome::decoded &&
         evolution.v.back() > evolution.bulk.back() * length / 2;
}

/// Where the last two or three levels extrapolate to zero. They fall as epsilon grows.
double vanishing_point(const WaveProfile& profile) {
  const std::span a(profile.a_least);
  const std::span epsilon(profile.epsilon);
  if (a.size() > 2) return Parabola(a.last<3>(), epsilon.last<3>())(0);
  return epsilon[1] + a[1] * (epsilon[1] - epsilon[0]) / (a[0] - a[1]);
}

}  // namespace

// a_least is nearly proportional to the gap, so their ratio is what is interpolated.
WaveLevels WaveProfile::at(double erasure_probability) const {
  std::vector<double> slope;
  std::vector<double> ripple;
  for (std::size_t i = 0; i < epsilon.size(); ++i) {
    slope.push_back(a_least[i] / (threshold - epsilon[i]));
    ripple.push_back(a_most[i] - a_least[i]);
  }
  const double within = std::clamp(erasure_probability, epsilon.front(), epsilon.back());
  const double least = interpolate(epsilon, slope, within) * (threshold - erasure_probability);
  return {least, least + interpolate(epsilon, ripple, within),
          interpolate(epsilon, steps_per_position, within)};
}

double estimation_gap(double threshold) { return 0.035 * threshold * std::sqrt(1 - threshold); }

// A probe costs as 1 / gap, so the threshold is approached in steps and then extrapolated.
std::optional<WaveProfile> wave_profile(const Ensemble& ensemble, int length, Decoder decoder,
                                        WaveOrigin origin, WaveRange range) {
  const Protograph graph = one_wave_graph(ensemble, length, origin);
  double low = range.block_threshold;
  double high = range.chain_threshold;
  const double close_enough = std::min(estimation_gap(high) / 4, (high - low) / 16);
  WaveProfile profile;
  double epsilon = low + (high - low) / 3;
  for (int probe = 0; probe < max_wave_probes; ++probe) {
    const GraphEvolution evolution = graph_evolution(graph, decoder, epsilon);
    const bool stuck = is_stuck_early(evolution, length);
    (stuck ? high : low) = epsilon;
    const std::optional<CriticalPhase> phase = stuck ? std::nullopt : critical_phase(evolution);
    if (phase) {
      profile.epsilon.push_back(epsilon);
      profile.a_least.push_back(phase->a_least);
      profile.a_most.push_back(phase->a_most);
      profile.steps_per_position.push_back(phase->steps_per_position());
    }
    if (profile.epsilon.size() < 2) {
      if (high - low < close_enough) break;
      epsilon = (low + high) / 2;
      continue;
    }
    profile.threshold = vanishing_point(profile);
    const double gap = std::min(profile.threshold, high) - low;
    if (!(gap > 0)) break;
    if (gap < close_enough && profile.epsilon.size() > 2) return profile;
    epsilon = low + gap * 2 / 3;
  }
  return std::nullopt;
}

}  // namespace scgldpc
