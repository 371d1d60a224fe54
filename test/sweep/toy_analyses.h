#pragma once

#include <cstdint>
#include <vector>

#include "sweep/scheduler.h"

/// Analyses that cost nothing, and a crew that answers in any order, for testing the scheduler.
namespace scgldpc::testing {

/// Frames come in graphs of 16, and the tally's "checksum" changes if one is lost or doubled.
Point coin_point(double epsilon, std::int64_t frames, std::int64_t failures = 0,
                 std::int64_t seed = 1);

/// Gives x * x at a stated cost of x seconds. It fails for 13, and does not apply to 0.
Point square_point(std::int64_t x);

/// Adds the squares of 1 ... x in one stage, and the failures of a coin in a second.
Point sum_point(std::int64_t x);

struct CrewRun {
  std::vector<Unit> units;  ///< In the order handed out.
  std::vector<Result> results;

  std::int64_t frames() const;
};

/// Outcomes return in an order, and with times, drawn from `seed`. The run is cut off after
/// `most_outcomes`, which loses the units under way.
CrewRun run_crew(Ledger& ledger, std::vector<Point> points, int workers, std::uint64_t seed,
                 Shard shard = {}, std::int64_t most_outcomes = 1'000'000);

/// The values of a point's only row, from a fresh ledger and one worker.
Record values_alone(const Point& point);

}  // namespace scgldpc::testing
