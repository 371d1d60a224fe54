#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <set>
#include <unordered_map>

#include "sweep/job.h"

namespace scgldpc {

/// Hands out the units of ready jobs, the job with the most work for each of its workers first,
/// and learns from their outcomes how far each analysis's cost model is from the clock.
class JobQueue {
 public:
  explicit JobQueue(int workers) : workers_(workers) {}

  void add(const Analysis& analysis, std::unique_ptr<Job> job);
  /// Empty if no unit is ready.
  Parcel next_parcel();
  /// Returns the entries that the outcome finishes.
  std::vector<Entry*> accept(Outcome outcome);

  /// A forecast of the CPU time that the jobs still need.
  double seconds_left() const;

 private:
  struct Account {
    double model_left = 0;
    double model_spent = 0;
    double clock_spent = 0;
    std::int64_t units_seen = 0;

    double clock_per_model() const;
  };
  struct Slot {
    std::unique_ptr<Job> job;
    Account* account = nullptr;
    double model_left = 0;
    double priority = 0;
    int under_way = 0;
    Account own = {};  ///< What this job's own units have shown.
    double least_unit_seconds = 0;
  };
  struct Loan {
    std::uint64_t slot = 0;
    double model_seconds = 0;
  };

  void refresh(std::uint64_t serial);

  int workers_;
  std::map<const Analysis*, Account> accounts_;
  std::unordered_map<std::uint64_t, Slot> slots_;
  std::set<std::pair<double, std::uint64_t>> ready_;  ///< Minus the priority, and the serial.
  std::unordered_map<Ticket, Loan> loans_;
  std::uint64_t next_serial_ = 0;
  Ticket next_ticket_ = 0;
};

}  // namespace scgldpc
