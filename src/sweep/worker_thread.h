#pragma once

#include <memory>

#include "sweep/mailbox.h"
#include "sweep/unit.h"

namespace scgldpc {

/// Executes parcels on a thread of its own, so that its owner can still hear a call to stop.
/// Nobody waits for that thread: a unit under way is abandoned when the process exits.
class WorkerThread {
 public:
  WorkerThread(int worker, std::shared_ptr<Mailbox<Report>> reports);
  WorkerThread(const WorkerThread&) = delete;
  WorkerThread& operator=(const WorkerThread&) = delete;
  ~WorkerThread();

  void post(Parcel parcel) { parcels_->post(std::move(parcel)); }

 private:
  std::shared_ptr<Mailbox<Parcel>> parcels_ = std::make_shared<Mailbox<Parcel>>();
};

}  // namespace scgldpc
