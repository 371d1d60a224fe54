#pragma once

#include <array>
#include <cstdint>

#include "ensemble/protograph.h"

namespace scgldpc {

/// The end of a terminated chain at which a decoding wave sets out.
enum class WaveOrigin : std::uint8_t { start, end };
constexpr std::array<WaveOrigin, 2> wave_origins = {WaveOrigin::start, WaveOrigin::end};

/// A chain in which only one wave runs. At its other end, the constraint nodes that termination
/// shortens are left out, so that decoding is harder there than in the bulk.
Protograph one_wave_graph(const Ensemble& ensemble, int length, WaveOrigin origin);

}  // namespace scgldpc
