#pragma once

#include <cstdint>

#include "threshold/density_evolution.h"

namespace scgldpc {

/// Runs flooding iterations from the constraints' last replies, and returns how many. It stops
/// early once no variable's erasure probability is above `target`, or the messages stop changing.
std::int64_t flood(DensityEvolution& evolution, double epsilon, std::int64_t iterations,
                   double target = 0);

}  // namespace scgldpc
