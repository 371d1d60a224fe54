#pragma once

#include <vector>

#include "ensemble/coupling.h"
#include "threshold/schedule.h"

namespace scgldpc {

/// For each position, the mean erasure probability of its sent variables when they are decided.
/// This is plain flooding; with no limit on iterations it goes on until the messages stop changing.
std::vector<double> erasure_rates(const Ensemble& ensemble, Coupling coupling,
                                  const Schedule& schedule, double epsilon);

}  // namespace scgldpc
