#pragma once

#include <array>
#include <optional>

#include "scaling/wave_profile.h"

namespace scgldpc {

/// What graph evolution says about the decoding waves of a terminated chain of any length.
struct ChainWaves {
  WaveRange range;
  std::array<std::optional<WaveProfile>, 2> profiles;  ///< By WaveOrigin. At least one is there.
  /// The positions that are decoded before the waves settle, or when they meet.
  double free_positions = 0;

  const std::optional<WaveProfile>& profile(WaveOrigin origin) const {
    return profiles[static_cast<int>(origin)];
  }
  /// Where to estimate the parameters of one wave.
  double fit_epsilon(const WaveProfile& wave) const;
  /// Where to estimate those of the whole chain: well inside the range in which the same waves run
  /// as just below its threshold.
  double fit_epsilon() const;
};

/// `range` is for a chain of this length. Throws NotApplicable unless waves set its threshold.
ChainWaves chain_waves(const Ensemble& ensemble, int length, Decoder decoder, WaveRange range);

}  // namespace scgldpc
