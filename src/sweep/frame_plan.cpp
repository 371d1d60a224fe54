#include "sweep/frame_plan.h"

#include <algorithm>
#include <bit>

#include "sweep/unit.h"

namespace scgldpc {
namespace {

/// Rungs grow by at most an eighth, which bounds the frames spent past a limit on failures.
constexpr std::int64_t rung_growth_divisor = 8;
constexpr std::int64_t shortest_rung = 64;
constexpr double longest_rung_seconds = 2;

std::int64_t power_of_two_below(double value) {
  return static_cast<std::int64_t>(
      std::bit_floor(static_cast<std::uint64_t>(std::clamp(value, 1.0, 1e15))));
}

auto first_segment_past(const std::vector<Segment>& segments, std::int64_t frame) {
  return std::ranges::partition_point(
      segments, [&](const Segment& held) { return held.frames.last <= frame; });
}

}  // namespace

Budget Budget::of(const Point& point) {
  const Record& parameters = point.parameters;
  return {parameters.integer("max_frames"),
          parameters.has("max_failures") ? parameters.integer("max_failures") : 0};
}

FramePlan::FramePlan(Point point, std::vector<Budget> budgets, Shard shard)
    : point_(std::move(point)), budgets_(std::move(budgets)) {
  const std::int64_t limit = std::ranges::max(budgets_).frames;
  stops_on_failures_ = std::ranges::any_of(budgets_, &Budget::failures);
  const auto border = [&](int index) {
    return index == shard.count ? limit : cut(limit / shard.count * index);
  };
  share_ = {border(shard.index), border(shard.index + 1)};
  if (stops_on_failures_) {
    longest_rung_ =
        power_of_two_below(longest_rung_seconds / point_.analysis->cost(point_).seconds);
  }
}

std::int64_t FramePlan::cut(std::int64_t frame) const {
  const auto& sampler_cut = point_.analysis->sampler->cut;
  return sampler_cut ? sampler_cut(point_, frame) : frame;
}

std::int64_t FramePlan::next_rung(std::int64_t frame) const {
  for (std::int64_t mark = frame;;) {
    const std::int64_t grown = std::max(mark / rung_growth_divisor, shortest_rung);
    const std::int64_t step = std::min(power_of_two_below(grown), longest_rung_);
    mark = (mark / step + 1) * step;
    if (cut(mark) > frame) return cut(mark);
    if (mark > 2 * share_.last + longest_rung_) return mark;
  }
}

bool FramePlan::meets_budgets_early(const Segment& segment) const {
  const std::int64_t end = segment.frames.last;
  const auto is_met = [&](const Budget& budget) {
    return end >= budget.frames || (budget.failures > 0 && point_.analysis->sampler->has_failures(
                                                               segment.tally, budget.failures));
  };
  return stops_on_failures_ && segment.frames.first == 0 && std::ranges::all_of(budgets_, is_met) &&
         next_rung(end - 1) == end;
}

bool FramePlan::join_next(std::vector<Segment>& segments, std::size_t index) const {
  if (index + 1 >= segments.size()) return false;
  Segment& own = segments[index];
  const Segment& next = segments[index + 1];
  if (own.frames.last != next.frames.first) return false;
  if (stops_on_failures_ && (own.frames.first != 0 || meets_budgets_early(own))) return false;
  // A graph that the budget cuts short stays apart, so that a larger budget can redo it.
  if (next.frames.last >= share_.last && cut(next.frames.last) != next.frames.last) return false;
  point_.analysis->sampler->add(own.tally, next.tally);
  own.frames.last = next.frames.last;
  segments.erase(segments.begin() + index + 1);
  return true;
}

bool FramePlan::close(std::vector<Segment>& segments) const {
  if (segments.empty() || !meets_budgets_early(segments[0])) return gap(segments, 0).size() == 0;
  segments.resize(1);
  return true;
}

bool FramePlan::settle(std::vector<Segment>& segments) const {
  std::erase_if(segments, [&](const Segment& segment) {
    return segment.frames.last < share_.last && cut(segment.frames.last) != segment.frames.last;
  });
  for (std::size_t i = 0; i < segments.size(); ++i) {
    while (join_next(segments, i)) continue;
  }
  return close(segments);
}

bool FramePlan::absorb(std::vector<Segment>& segments, Segment segment) const {
  std::size_t index = insert_segment(segments, std::move(segment));
  if (index > 0 && join_next(segments, index - 1)) --index;
  while (join_next(segments, index)) continue;
  return close(segments);
}

FrameRange FramePlan::gap(const std::vector<Segment>& segments, std::int64_t from) const {
  std::int64_t first = std::max(from, share_.first);
  auto next = first_segment_past(segments, first);
  for (; next != segments.end() && next->frames.first <= first; ++next) first = next->frames.last;
  const std::int64_t last =
      next == segments.end() ? share_.last : std::min(share_.last, next->frames.first);
  return {std::min(first, last), last};
}

std::int64_t FramePlan::unit_end(FrameRange gap, std::int64_t wanted) const {
  const std::int64_t last_cut = cut(gap.last);
  if (last_cut <= gap.first) return gap.last;
  if (stops_on_failures_) return std::min(next_rung(gap.first), last_cut);
  std::int64_t reach = std::clamp<std::int64_t>(wanted, 1, gap.size());
  while (cut(gap.first + reach) <= gap.first) reach *= 2;
  return std::min(cut(gap.first + reach), last_cut);
}

double FramePlan::frames_left(const std::vector<Segment>& segments) const {
  double done = 0;
  for (const Segment& segment : segments) done += static_cast<double>(segment.frames.size());
  auto needed = static_cast<double>(share_.size());
  if (stops_on_failures_ && !segments.empty() && segments[0].tally.has("failures")) {
    const double frames_per_failure =
        static_cast<double>(segments[0].frames.size()) /
        (static_cast<double>(segments[0].tally.integer("failures")) + 0.1);
    needed = 0;
    for (const Budget& budget : budgets_) {
      const auto frames = static_cast<double>(budget.frames);
      const double by_failures = frames_per_failure * static_cast<double>(budget.failures);
      needed = std::max(needed, budget.failures > 0 ? std::min(frames, by_failures) : frames);
    }
  }
  return std::max(needed - done, 1.0);
}

std::size_t insert_segment(std::vector<Segment>& segments, Segment segment) {
  const auto first = first_segment_past(segments, segment.frames.first);
  const std::size_t index = first - segments.cbegin();
  auto last = first;
  std::int64_t overlapped = 0;
  for (; last != segments.end() && last->frames.first < segment.frames.last; ++last) {
    overlapped += last->frames.size();
  }
  if (overlapped < segment.frames.size()) {
    segments.insert(segments.erase(first, last), std::move(segment));
  }
  return index;
}

Record total_tally(const Entry& entry) {
  Record total = entry.segments.at(0).tally;
  for (std::size_t i = 1; i < entry.segments.size(); ++i) {
    entry.point.analysis->sampler->add(total, entry.segments[i].tally);
  }
  return total;
}

Row summarize_tally(const Point& point, const Record& tally) {
  try {
    return point.analysis->sampler->summarize(point, tally);
  } catch (const std::exception&) {
    return row_for_current_exception();
  }
}

}  // namespace scgldpc
