#include "sweep/job.h"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <unordered_map>

namespace scgldpc {
namespace {

/// A cost model may say 0, but the scheduler divides by it.
double model_seconds(const Point& point) {
  return std::max(1e-12, point.analysis->cost(point).seconds);
}

class WholeJob final : public Job {
 public:
  WholeJob(Entry& entry, std::vector<std::vector<const Entry*>> stages)
      : entry_(entry), stages_(std::move(stages)), seconds_(model_seconds(entry.point)) {}

  bool has_unit() const override { return !taken_; }
  double seconds_of(const Unit& /*unit*/) const override { return seconds_; }
  double seconds_left() const override { return entry_.result.empty() ? seconds_ : 0; }

  Unit take_unit(Ticket ticket, double /*seconds*/) override {
    taken_ = true;
    return {.ticket = ticket, .points = {entry_.point}, .inputs = results_of(stages_)};
  }

  std::vector<Entry*> accept(Outcome outcome) override {
    entry_.result = std::move(outcome.result);
    return {&entry_};
  }

 private:
  Entry& entry_;
  std::vector<std::vector<const Entry*>> stages_;
  double seconds_;
  bool taken_ = false;
};

class SampledJob final : public Job {
 public:
  SampledJob(Ledger& ledger, std::vector<SampledPoint> points)
      : ledger_(ledger), frame_seconds_(model_seconds(points.front().entry->point)) {
    for (SampledPoint& point : points) members_.push_back({std::move(point)});
  }

  bool has_unit() const override {
    return std::ranges::any_of(members_, [](const Member& one) { return one.gap().size() > 0; });
  }

  double seconds_of(const Unit& unit) const override {
    return frame_seconds_ * static_cast<double>(unit.frames.size());
  }

  double seconds_left() const override {
    double frames = 0;
    for (const Member& member : members_) {
      if (!member.entry->result.empty()) continue;
      frames = std::max(frames, member.plan.frames_left(member.entry->segments));
    }
    return frames * frame_seconds_;
  }

  Unit take_unit(Ticket ticket, double seconds) override {
    const FrameRange gap = earliest_gap();
    // The model can be far off for one point, so units start short and may double.
    const auto wanted = static_cast<std::int64_t>(
        std::min({seconds / frame_seconds_, std::max(0.02 / frame_seconds_, frames_seen_), 1e15}));
    Unit unit{.ticket = ticket, .points = {}};
    unit.frames = {gap.first, members_.front().plan.unit_end(gap, wanted)};
    UnderWay& under_way = under_way_[ticket];
    under_way.frames = unit.frames;
    for (Member& member : members_) {
      const FrameRange own = member.gap();
      if (own.size() == 0 || own.first != gap.first) continue;
      member.handed_out = unit.frames.last;
      unit.points.push_back(member.entry->point);
      under_way.members.push_back(&member);
    }
    return unit;
  }

  std::vector<Entry*> accept(Outcome outcome) override {
    const UnderWay unit = std::move(under_way_.extract(outcome.ticket).mapped());
    frames_seen_ += static_cast<double>(unit.frames.size());
    std::vector<Entry*> finished;
    for (std::size_t i = 0; i < unit.members.size(); ++i) {
      Entry& entry = *unit.members[i]->entry;
      if (!entry.result.empty()) continue;
      if (outcome.result.empty()) {
        const FramePlan& plan = unit.members[i]->plan;
        if (plan.absorb(entry.segments, {unit.frames, std::move(outcome.tallies[i])})) {
          conclude(entry, plan);
        }
      } else {
        entry.result = outcome.result;
      }
      ledger_.touch(entry);
      if (!entry.result.empty()) finished.push_back(&entry);
    }
    return finished;
  }

 private:
  struct Member : SampledPoint {
    std::int64_t handed_out = 0;

    FrameRange gap() const {
      return entry->result.empty() ? plan.gap(entry->segments, handed_out) : FrameRange{};
    }
  };
  struct UnderWay {
    FrameRange frames;
    std::vector<Member*> members;
  };

  /// It ends where another member's gap begins, so that the two go on in one pass.
  FrameRange earliest_gap() const {
    constexpr auto never = std::numeric_limits<std::int64_t>::max();
    FrameRange earliest = {never, never};
    for (const Member& member : members_) {
      const FrameRange gap = member.gap();
      if (gap.size() == 0) continue;
      earliest.last = std::min(earliest.last, gap.last);
      if (gap.first != earliest.first) {
        earliest.last = std::min(earliest.last, std::max(gap.first, earliest.first));
      }
      earliest.first = std::min(earliest.first, gap.first);
    }
    return earliest;
  }

  Ledger& ledger_;
  double frame_seconds_;
  double frames_seen_ = 0;
  std::vector<Member> members_;
  std::unordered_map<Ticket, UnderWay> under_way_;
};

}  // namespace

std::unique_ptr<Job> whole_job(Entry& entry, std::vector<std::vector<const Entry*>> stages) {
  return std::make_unique<WholeJob>(entry, std::move(stages));
}

std::unique_ptr<Job> sampled_job(Ledger& ledger, std::vector<SampledPoint> points) {
  return std::make_unique<SampledJob>(ledger, std::move(points));
}

bool conclude(Entry& entry, const FramePlan& plan) {
  entry.result.clear();
  if (!plan.settle(entry.segments)) return false;
  Row row = summarize_tally(entry.point, total_tally(entry));
  if (!plan.stops_on_failures() && entry.frames() < Budget::of(entry.point).frames) {
    row.note = fmt::format("one shard's frames only{}{}", row.note.empty() ? "" : "; ", row.note);
  }
  entry.result = {std::move(row)};
  return true;
}

Inputs results_of(const std::vector<std::vector<const Entry*>>& stages) {
  Inputs inputs;
  for (const auto& stage : stages) {
    inputs.emplace_back();
    for (const Entry* entry : stage) inputs.back().push_back(entry->result);
  }
  return inputs;
}

}  // namespace scgldpc
