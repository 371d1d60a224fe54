#pragma once

#include "threshold/bracket.h"
#include "threshold/schedule.h"

namespace scgldpc {

/// threshold() for a schedule with a window, a limit on iterations, or both.
Bracket limited_threshold(const Ensemble& ensemble, Coupling coupling, const Schedule& schedule,
                          double tolerance);

}  // namespace scgldpc
