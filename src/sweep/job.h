#pragma once

#include <memory>
#include <vector>

#include "sweep/frame_plan.h"
#include "sweep/ledger.h"
#include "sweep/unit.h"

namespace scgldpc {

/// The scheduler's view of work that is ready: a source of units and a sink for their outcomes.
/// Its seconds are those of the analysis's cost model, not of a clock.
class Job {
 public:
  virtual ~Job() = default;

  virtual bool has_unit() const = 0;
  /// A unit of about `seconds`, if the job can be divided.
  virtual Unit take_unit(Ticket ticket, double seconds) = 0;
  virtual double seconds_of(const Unit& unit) const = 0;
  /// Including units that are under way.
  virtual double seconds_left() const = 0;
  /// Stores the outcome, and returns the entries that it finishes.
  virtual std::vector<Entry*> accept(Outcome outcome) = 0;
};

/// One point, computed whole from the results of its steps.
std::unique_ptr<Job> whole_job(Entry& entry, std::vector<std::vector<const Entry*>> stages);

struct SampledPoint {
  Entry* entry = nullptr;
  FramePlan plan;
};

/// Unfinished points that are tallied in one pass, and have equal budgets.
std::unique_ptr<Job> sampled_job(Ledger& ledger, std::vector<SampledPoint> points);

/// Gives the entry its result if its segments complete the plan.
bool conclude(Entry& entry, const FramePlan& plan);

Inputs results_of(const std::vector<std::vector<const Entry*>>& stages);

}  // namespace scgldpc
