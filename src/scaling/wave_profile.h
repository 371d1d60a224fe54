#pragma once

#include <optional>
#include <vector>

#include "scaling/wave_graph.h"

namespace scgldpc {

/// The expected a(tau) of one travelling wave, at one erasure probability.
struct WaveLevels {
  double a_least = 0;
  double a_most = 0;
  double steps_per_position = 0;
};

/// A wave's levels at erasure probabilities that close in on its threshold from below.
struct WaveProfile {
  double threshold = 0;  ///< Where a_least reaches zero.
  std::vector<double> epsilon;
  std::vector<double> a_least;
  std::vector<double> a_most;
  std::vector<double> steps_per_position;

  WaveLevels at(double erasure_probability) const;
};

/// Waves matter between the threshold of the block ensemble and that of the chain.
struct WaveRange {
  double block_threshold = 0;
  double chain_threshold = 0;
};

/// How far below a threshold parameters are estimated. It is about the width of the waterfall of a
/// code with 20,000 erasures, which makes the cost of a frame alike for all ensembles.
double estimation_gap(double threshold);

/// From the graph evolution of a one-wave chain. None if that wave runs nowhere in the range.
std::optional<WaveProfile> wave_profile(const Ensemble& ensemble, int length, Decoder decoder,
                                        WaveOrigin origin, WaveRange range);

}  // namespace scgldpc
