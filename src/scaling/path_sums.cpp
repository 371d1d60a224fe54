#include "scaling/path_sums.h"

#include <cmath>

#include "peeling/trajectory.h"

namespace scgldpc {
namespace {

void add_scaled(std::vector<double>& total, const std::vector<double>& part, int times) {
  total.resize(part.size());
  for (std::size_t i = 0; i < part.size(); ++i) total[i] += times * part[i];
}

void add_path(const FitPlan& plan, const std::vector<PeelingState>& states, PathSums& sums) {
  std::vector<double> x(plan.points());
  for (int i = 0; i < plan.points(); ++i) {
    const double a = i < std::ssize(states) ? states[i].decodable / plan.unit : 0;
    x[i] = std::sqrt(plan.unit) * (a - plan.expected[i]);
    sums.values[i] += x[i];
    sums.squares[i] += x[i] * x[i];
  }
  for (int lag = 0; lag < plan.lags(); ++lag) {
    double product = 0;
    plan.for_each_pair(lag, [&](double weight, int i, int j) { product += weight * x[i] * x[j]; });
    sums.products[lag] += product;
  }
  ++sums.frames;
}

}  // namespace

void PathSums::add(const PathSums& other, int times) {
  frames += times * other.frames;
  stalled += times * other.stalled;
  add_scaled(values, other.values, times);
  add_scaled(squares, other.squares, times);
  add_scaled(products, other.products, times);
}

PathSums sample_paths(const FitTarget& target, const FitPlan& plan, std::int64_t first,
                      std::int64_t last) {
  const LiftedEnsemble code(target.ensemble, target.coupling, plan.lifting, target.seed);
  const std::unique_ptr<TrajectorySampler> sampler = TrajectorySampler::make(code, target.decoder);
  const int width = target.ensemble.width;
  const TrajectorySettings settings{.epsilon = target.epsilon,
                                    .stride = plan.stride,
                                    .max_steps = (plan.points() - 1) * plan.stride + 1,
                                    .cut_from_start = target.wave == WaveOrigin::end ? width : 0,
                                    .cut_from_end = target.wave == WaveOrigin::start ? width : 0};
  PathSums sums{.values = std::vector<double>(plan.points()),
                .squares = std::vector<double>(plan.points()),
                .products = std::vector<double>(plan.lags())};
  for (std::int64_t frame = first; frame < last; ++frame) {
    const Trajectory path = sampler->sample(frame, settings);
    if (std::ssize(path.states) > plan.last) {
      add_path(plan, path.states, sums);
    } else {
      ++sums.stalled;
    }
  }
  return sums;
}

}  // namespace scgldpc
