#pragma once

#include "threshold/schedule.h"

namespace scgldpc {

/// The order of magnitude of a computation's time and memory, from sizes alone.
struct Forecast {
  double seconds = 0;
  double bytes = 0;
};

Forecast forecast_threshold(const Ensemble& ensemble, Coupling coupling, const Schedule& schedule);

}  // namespace scgldpc
