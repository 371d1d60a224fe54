#pragma once

#include <cstdint>
#include <vector>

#include "sweep/ledger.h"

namespace scgldpc {

/// Part `index` (from 0) of `count`.
struct Shard {
  int index = 0;
  int count = 1;
};

struct Budget {
  std::int64_t frames = 0;
  std::int64_t failures = 0;  ///< 0 for no such limit.

  static Budget of(const Point& point);
  auto operator<=>(const Budget&) const = default;  // NOLINT(modernize-use-nullptr)
};

/// Which frames a sampled point needs.
///
/// A limit on failures is tested only at fixed rungs, and only on the unbroken run of frames from
/// 0. So where a point stops does not depend on the order in which tallies arrive.
class FramePlan {
 public:
  /// The point is finished when all `budgets` are met. Only a point with no limit on failures
  /// can be cut into shards.
  FramePlan(Point point, std::vector<Budget> budgets, Shard shard = {});

  bool stops_on_failures() const { return stops_on_failures_; }
  FrameRange share() const { return share_; }

  /// Joins neighbours and drops what cannot be used. Returns whether the point is finished.
  bool settle(std::vector<Segment>& segments) const;
  /// The same after adding one of this plan's units to settled segments, looking only near it.
  bool absorb(std::vector<Segment>& segments, Segment segment) const;

  /// The first frames from `from` on that `segments` lack; empty if there are none.
  FrameRange gap(const std::vector<Segment>& segments, std::int64_t from) const;

  /// Where a unit that starts `gap` should end, if it would like to have `wanted` frames.
  std::int64_t unit_end(FrameRange gap, std::int64_t wanted) const;

  /// A forecast of the frames still to be tallied.
  double frames_left(const std::vector<Segment>& segments) const;

 private:
  std::int64_t cut(std::int64_t frame) const;
  std::int64_t next_rung(std::int64_t frame) const;
  bool meets_budgets_early(const Segment& segment) const;
  bool join_next(std::vector<Segment>& segments, std::size_t index) const;
  /// Whether the point is finished. If so, frames that were tallied ahead of need are dropped.
  bool close(std::vector<Segment>& segments) const;

  Point point_;
  std::vector<Budget> budgets_;
  FrameRange share_;
  bool stops_on_failures_ = false;
  std::int64_t longest_rung_ = 1;
};

/// Keeps segments disjoint, so that no frame counts twice: of overlapping ones, the longer stays.
/// Returns the index of the place.
std::size_t insert_segment(std::vector<Segment>& segments, Segment segment);

/// The tally of all the entry's segments, of which it must have one.
Record total_tally(const Entry& entry);

/// The sampler's row for a tally, or one that says why there is none.
Row summarize_tally(const Point& point, const Record& tally);

}  // namespace scgldpc
