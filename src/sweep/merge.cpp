#include "sweep/merge.h"

#include <algorithm>

#include "sweep/job.h"

namespace scgldpc {
namespace {

/// 0 for no result, 1 for a failure, 2 for an answer.
int worth(const Entry& entry) { return entry.result.empty() ? 0 : entry.failed() ? 1 : 2; }

void merge_frames(Entry& held, const Entry& other) {
  if (std::pair(other.frames(), Budget::of(other.point)) >
      std::pair(held.frames(), Budget::of(held.point))) {
    held.point.parameters = other.point.parameters;
  }
  for (const Segment& segment : other.segments) insert_segment(held.segments, segment);
}

}  // namespace

void merge_into(Ledger& united, const Ledger& other) {
  for (const auto& [id, ensemble] : other.ensembles()) united.put_ensemble(id, ensemble);
  for (const std::string& sweep : other.sweeps()) united.add_sweep(sweep);
  // Work that is already here, as when a file is merged twice, adds no CPU time either.
  bool adds_work = false;
  for (const Entry& entry : other.entries()) {
    Entry* held = united.find(entry.id);
    const auto before =
        held == nullptr ? std::pair(0, std::int64_t{0}) : std::pair(worth(*held), held->frames());
    if (held == nullptr) held = &united.put(entry);
    // A point that some shard left to another is pending until that shard's file is merged.
    held->role = std::max(held->role, entry.role) == Role::step ? Role::step : Role::requested;
    if (worth(entry) > worth(*held)) held->result = entry.result;
    if (entry.point.analysis->sampler) {
      merge_frames(*held, entry);
      // A result without frames is a refusal, and a failure stands until frames make up for it.
      const Result refusal = held->failed() || held->segments.empty() ? held->result : Result();
      if (!conclude(*held, FramePlan(held->point, {Budget::of(held->point)}))) {
        held->result = refusal;
      }
    }
    adds_work |= worth(*held) > before.first || held->frames() > before.second;
    united.touch(*held);
  }
  if (adds_work) united.cpu_seconds += other.cpu_seconds;
  united.pools_seeds = true;
}

}  // namespace scgldpc
