#include "threshold/threshold.h"

#include <algorithm>

#include "threshold/flush_denormals.h"
#include "threshold/limited_threshold.h"
#include "threshold/threshold_search.h"

namespace scgldpc {
namespace {

/// Long enough, as a rule, for a wave to leave its end before it feels the other.
int trial_length(const EdgeClasses& classes) { return 16 * (classes.width + 1); }

/// A threshold never rises with L. So a short chain gives the upper end, and the lower one as well
/// if its wave runs without help from the far end. Until it does, the length doubles.
Bracket chain_threshold(const EdgeClasses& classes, int length, double tolerance) {
  Bracket known;
  double guess = 0;
  for (int trial = trial_length(classes);; trial *= 2) {
    const bool is_whole = 2 * trial > length;
    const Segment segment = Segment::terminated(is_whole ? length : trial, classes.width);
    if (trial > trial_length(classes) && !Jacobian::is_affordable(classes, segment.positions)) {
      return {known.lower, known.upper, false};
    }
    ThresholdSearch search(classes, segment, tolerance, !is_whole);
    const Bracket found = search.narrow(known, guess);
    if (is_whole) return found;
    known = {std::max(known.lower, search.lower_for_any_length()), found.upper};
    if (known.width() <= tolerance) return known;
    guess = found.lower;
  }
}

}  // namespace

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
  const EdgeClasses classes = chain_classes(facing(ensemble, direction), decoder);
  Bracket known;
  double guess = 0;
  for (int trial = trial_length(classes); trial <= 16 * trial_length(classes); trial *= 2) {
    ThresholdSearch search(classes, Segment::open(trial), tolerance, true);
    const Bracket found = search.narrow(known, guess);
    known = {std::max(known.lower, search.lower_for_any_length()), found.upper};
    if (known.width() <= tolerance) return known;
    guess = found.lower;
  }
  return {known.lower, known.upper, false};
}

}  // namespace scgldpc
