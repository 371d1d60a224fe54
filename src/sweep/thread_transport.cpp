#include "sweep/thread_transport.h"

#include <map>

#include "sweep/worker_thread.h"

namespace scgldpc {
namespace {

class ThreadTransport final : public Transport {
 public:
  explicit ThreadTransport(int workers) : workers_(workers) {}

  int workers() const override { return workers_; }

  void send(int worker, Parcel parcel) override {
    threads_.try_emplace(worker, worker, reports_).first->second.post(std::move(parcel));
  }

  std::optional<Report> receive(std::chrono::milliseconds patience) override {
    return reports_->take(patience);
  }

 private:
  int workers_;
  std::shared_ptr<Mailbox<Report>> reports_ = std::make_shared<Mailbox<Report>>();
  std::map<int, WorkerThread> threads_;
};

}  // namespace

std::unique_ptr<Transport> thread_transport(int workers) {
  return std::make_unique<ThreadTransport>(workers);
}

}  // namespace scgldpc
