#include "sweep/unit.h"

#include <ctime>

#include "support/error.h"

namespace scgldpc {
namespace {

double thread_cpu_seconds() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

}  // namespace

Row row_for_current_exception() {
  try {
    throw;
  } catch (const NotApplicable& reason) {
    return {.status = Status::not_applicable, .note = reason.what()};
  } catch (const std::bad_alloc&) {
    return {.status = Status::failed, .note = "out of memory"};
  } catch (const std::exception& error) {
    return {.status = Status::failed, .note = error.what()};
  }
}

Outcome execute(const Unit& unit) {
  const double start = thread_cpu_seconds();
  const Analysis& analysis = *unit.points.front().analysis;
  Outcome outcome{.ticket = unit.ticket};
  try {
    if (analysis.sampler) {
      outcome.tallies = analysis.sampler->tally(unit.points, unit.frames);
      if (outcome.tallies.size() != unit.points.size())
        throw std::logic_error("a tally is missing");
    } else {
      outcome.result = analysis.compute(unit.points.front(), unit.inputs);
      if (outcome.result.empty()) throw NotApplicable("the analysis found nothing to report");
    }
  } catch (const std::exception&) {
    outcome.result = {row_for_current_exception()};
  }
  outcome.cpu_seconds = thread_cpu_seconds() - start;
  return outcome;
}

}  // namespace scgldpc
