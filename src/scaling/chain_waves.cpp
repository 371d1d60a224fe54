#include "scaling/chain_waves.h"

#include <algorithm>

#include "scaling/critical_phase.h"
#include "support/error.h"

namespace scgldpc {
namespace {

/// In the waterfall, a wave whose a is higher by this share is about a third as likely to stall.
constexpr double exposed_within = 0.1;

double gap_within(WaveRange range, double threshold) {
  return std::min(estimation_gap(threshold), (threshold - range.block_threshold) / 2);
}

void require_waves_set_threshold(const ChainWaves& waves, int length) {
  double best = 0;
  for (const std::optional<WaveProfile>& wave : waves.profiles) {
    if (wave) best = std::max(best, wave->threshold);
  }
  const double threshold = waves.range.chain_threshold;
  const double margin = gap_within(waves.range, threshold) / 10;
  if (best < threshold - margin) {
    throw NotApplicable(
        "no steady decoding wave sets the threshold of a chain of {} positions; "
        "a larger --fit-L may show one",
        length);
  }
  if (best > threshold + margin) {
    throw NotApplicable(
        "the threshold {:.6f} is not where a decoding wave stalls, but is set by "
        "what the wave leaves behind",
        threshold);
  }
}

}  // namespace

double ChainWaves::fit_epsilon(const WaveProfile& wave) const {
  return wave.threshold - gap_within(range, wave.threshold);
}

double ChainWaves::fit_epsilon() const {
  const double threshold = range.chain_threshold;
  double low = range.block_threshold;
  for (const std::optional<WaveProfile>& wave : profiles) {
    if (wave && wave->threshold < threshold - gap_within(range, threshold)) low = wave->threshold;
  }
  return (low + threshold) / 2;
}

ChainWaves chain_waves(const Ensemble& ensemble, int length, Decoder decoder, WaveRange range) {
  const double threshold = range.chain_threshold;
  if (threshold - range.block_threshold <= estimation_gap(threshold) / 4) {
    throw NotApplicable(
        "coupling hardly moves the threshold, from {:.6f} to {:.6f}, so there is "
        "no critical phase",
        range.block_threshold, threshold);
  }
  ChainWaves waves{range,
                   {wave_profile(ensemble, length, decoder, WaveOrigin::start, range),
                    wave_profile(ensemble, length, decoder, WaveOrigin::end, range)}};
  require_waves_set_threshold(waves, length);
  const Protograph chain = build_protograph(ensemble, Coupling::terminated(length));
  const std::optional<CriticalPhase> phase = critical_phase(
      graph_evolution(chain, decoder, threshold - gap_within(range, threshold)), exposed_within);
  if (!phase) {
    throw NotApplicable(
        "a chain of {} positions is too short for a critical phase; "
        "choose a larger --fit-L",
        length);
  }
  waves.free_positions = length - phase->positions;
  return waves;
}

}  // namespace scgldpc
