#include "threshold/threshold.h"

#include <algorithm>

#include "threshold/chain_threshold.h"
#include "threshold/flush_denormals.h"
#include "threshold/limited_threshold.h"
#include "threshold/threshold_search.h"

namespace scgldpc {

Bracket threshold(const Ensemble& ensemble, Coupling coupling, const Schedule& schedule,
                  double tolerance) {
  check_schedule(ensemble, coupling, schedule);
  const FlushDenormals flush;
  tolerance = std::max(tolerance, least_tolerance);
  if (schedule.window > 0 || schedule.iterations > 0) {
    return limited_threshold(ensemble, coupling, schedule, tolerance);
  }
  if (coupling.wraps() || ensemble.width == 0) {
    const EdgeClasses classes = block_classes(ensemble, schedule.decoder);
    return ThresholdSearch(classes, Segment::uniform(0), tolerance, false).narrow({}, 0);
  }
  return chain_threshold(chain_classes(ensemble, schedule.decoder), coupling.length, tolerance);
}

Bracket wave_threshold(const Ensemble& ensemble, Decoder decoder, Direction direction,
                       double tolerance) {
  const FlushDenormals flush;
  return open_chain_threshold(chain_classes(facing(ensemble, direction), decoder),
                              std::max(tolerance, least_tolerance));
}

}  // namespace scgldpc
