#include "sweep/toy_analyses.h"

#include <array>
#include <random>

#include "support/error.h"
#include "support/hash.h"

namespace scgldpc::testing {
namespace {

constexpr std::int64_t frames_on_a_graph = 16;

std::shared_ptr<const Ensemble> toy_ensemble() {
  static const auto ensemble =
      std::make_shared<const Ensemble>(ensemble_from_components("toy", {{{3, 3}}}));
  return ensemble;
}

std::vector<Record> toss(std::span<const Point> points, FrameRange frames) {
  if (frames.first % frames_on_a_graph != 0) throw std::logic_error("a range splits a graph");
  std::vector<Record> tallies;
  for (const Point& point : points) {
    std::int64_t failures = 0;
    std::int64_t checksum = 0;
    for (std::int64_t frame = frames.first; frame < frames.last; ++frame) {
      const std::array<std::int64_t, 2> key = {point.parameters.integer("seed"), frame};
      const auto draw = static_cast<std::uint32_t>(
          stable_hash({reinterpret_cast<const char*>(key.data()), sizeof key}));
      failures += draw < point.parameters.real("epsilon") * 0x1p32 ? 1 : 0;
      checksum += draw;
    }
    tallies.push_back({{"frames", frames.size()}, {"failures", failures}, {"checksum", checksum}});
  }
  return tallies;
}

void add_tosses(Record& total, const Record& later) {
  for (const auto& [name, value] : later)
    total.set(name, total.integer(name) + later.integer(name));
}

const Analysis coin = {
    .name = "coin",
    .summary = "",
    .example = "toy",
    .options = {epsilon_option(), seed_option(), frames_option(1000), failures_option()},
    .columns = {{"frames", ColumnType::integer, ""}, {"failures", ColumnType::integer, ""}},
    .cost =
        [](const Point&) {
          return Cost{1e-4, 0};
        },
    .sampler = Sampler{
        .cut = [](const Point&, std::int64_t frame) { return frame - frame % frames_on_a_graph; },
        .shares_pass = [](const Point&) { return true; },
        .tally = toss,
        .add = add_tosses,
        .has_failures = [](const Record& tally,
                           std::int64_t wanted) { return tally.integer("failures") >= wanted; },
        .summarize = [](const Point&, const Record& tally) { return Row{tally}; }}};

Result square_of(const Point& point, const Inputs& /*inputs*/) {
  const std::int64_t x = point.parameters.integer("x");
  if (x == 13) throw std::runtime_error("unlucky");
  if (x == 0) throw NotApplicable("nothing to square");
  return {{{{"value", x * x}}}};
}

const Analysis square = {.name = "square",
                         .summary = "",
                         .example = "toy",
                         .options = {{.name = "x", .help = ""}},
                         .columns = {{"value", ColumnType::integer, ""}},
                         .cost =
                             [](const Point& point) {
                               return Cost{1.0 * point.small_integer("x"), 0};
                             },
                         .compute = square_of};

std::vector<Point> steps_of_sum(const Point& point, const Inputs& earlier) {
  std::vector<Point> steps;
  for (int x = 1; earlier.empty() && x <= point.small_integer("x"); ++x) {
    steps.push_back(square_point(x));
  }
  if (earlier.size() == 1) steps.push_back(coin_point(1, 100));
  return steps;
}

Result sum_of(const Point& /*point*/, const Inputs& inputs) {
  std::int64_t total = inputs.at(1).at(0).at(0).values.integer("failures");
  for (const Result& result : inputs.at(0)) total += result.at(0).values.integer("value");
  return {{{{"value", total}}}};
}

const Analysis sum = {.name = "sum",
                      .summary = "",
                      .example = "toy",
                      .options = square.options,
                      .columns = square.columns,
                      .cost = square.cost,
                      .needs = steps_of_sum,
                      .compute = sum_of};

}  // namespace

Point coin_point(double epsilon, std::int64_t frames, std::int64_t failures, std::int64_t seed) {
  return make_point(
      coin, toy_ensemble(),
      {{"epsilon", epsilon}, {"max_frames", frames}, {"max_failures", failures}, {"seed", seed}});
}

Point square_point(std::int64_t x) { return make_point(square, toy_ensemble(), {{"x", x}}); }
Point sum_point(std::int64_t x) { return make_point(sum, toy_ensemble(), {{"x", x}}); }

std::int64_t CrewRun::frames() const {
  std::int64_t count = 0;
  for (const Unit& unit : units) count += unit.frames.size() * std::ssize(unit.points);
  return count;
}

CrewRun run_crew(Ledger& ledger, std::vector<Point> points, int workers, std::uint64_t seed,
                 Shard shard, std::int64_t most_outcomes) {
  std::mt19937_64 random(seed);
  Scheduler scheduler(ledger, std::move(points), workers, shard);
  CrewRun run;
  std::vector<Unit> under_way;
  for (; !scheduler.finished() && most_outcomes > 0; --most_outcomes) {
    while (std::ssize(under_way) < workers) {
      const Parcel parcel = scheduler.next_parcel();
      if (parcel.empty()) break;
      under_way.insert(under_way.end(), parcel.begin(), parcel.end());
      run.units.insert(run.units.end(), parcel.begin(), parcel.end());
    }
    if (under_way.empty()) throw std::logic_error("the scheduler is stuck");
    std::swap(under_way[random() % under_way.size()], under_way.back());
    Outcome outcome = execute(under_way.back());
    outcome.cpu_seconds = 1e-4 * static_cast<double>(1 + random() % 5000);
    under_way.pop_back();
    scheduler.accept(std::move(outcome));
  }
  for (const Entry* entry : scheduler.requested()) run.results.push_back(entry->result);
  return run;
}

Record values_alone(const Point& point) {
  Ledger ledger;
  return run_crew(ledger, {point}, 1, 0).results.at(0).at(0).values;
}

}  // namespace scgldpc::testing
