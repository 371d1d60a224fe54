#include "sweep/worker_thread.h"

#include <thread>

namespace scgldpc {
namespace {

/// A parcel may be slower than forecast, and its finished units should reach a checkpoint.
constexpr std::chrono::milliseconds longest_silence(100);

void work_through(const Parcel& parcel, int worker, Mailbox<Report>& reports) {
  auto last_report = std::chrono::steady_clock::now();
  std::vector<Outcome> outcomes;
  for (const Unit& unit : parcel) {
    outcomes.push_back(execute(unit));
    const auto now = std::chrono::steady_clock::now();
    const bool is_last = &unit == &parcel.back();
    if (is_last || now - last_report > longest_silence) {
      reports.post({worker, std::exchange(outcomes, {}), is_last});
      last_report = now;
    }
  }
}

}  // namespace

WorkerThread::WorkerThread(int worker, std::shared_ptr<Mailbox<Report>> reports) {
  std::thread([worker, parcels = parcels_, reports = std::move(reports)] {
    for (;;) {
      const std::optional<Parcel> parcel = parcels->take(std::chrono::hours(1));
      if (!parcel) continue;
      if (parcel->empty()) return;
      work_through(*parcel, worker, *reports);
    }
  }).detach();
}

WorkerThread::~WorkerThread() { post({}); }

}  // namespace scgldpc
