#include "sweep/dispatcher.h"

#include <stdexcept>

namespace scgldpc {

Dispatcher::Dispatcher(Scheduler& scheduler, Transport& transport)
    : scheduler_(scheduler), transport_(transport) {
  for (int worker = transport.workers() - 1; worker >= 0; --worker) idle_.push_back(worker);
}

void Dispatcher::step(std::chrono::milliseconds patience) {
  for (; !idle_.empty(); idle_.pop_back()) {
    Parcel parcel = scheduler_.next_parcel();
    if (parcel.empty()) break;
    transport_.send(idle_.back(), std::move(parcel));
  }
  if (std::ssize(idle_) == transport_.workers() && !scheduler_.finished()) {
    throw std::logic_error("the sweep is unfinished, yet has no work to hand out");
  }
  take_report(patience);
}

void Dispatcher::drain() {
  // Bounded, because workers in the middle of long parcels go on reporting.
  for (int i = 0; i < 2 * transport_.workers() && take_report({}); ++i) continue;
}

bool Dispatcher::take_report(std::chrono::milliseconds patience) {
  std::optional<Report> report = transport_.receive(patience);
  if (!report) return false;
  for (Outcome& outcome : report->outcomes) scheduler_.accept(std::move(outcome));
  if (report->ends_parcel) idle_.push_back(report->worker);
  return true;
}

}  // namespace scgldpc
