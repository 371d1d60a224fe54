#include <algorithm>
#include <cmath>

#include "analysis/scaling.h"
#include "scaling/scaling_laws.h"
#include "support/error.h"

namespace scgldpc {
namespace {

constexpr std::int64_t wave_frames = 256;
constexpr std::int64_t whole_chain_frames = 128;
/// With less to travel, the ends of the phase decide, and the law knows only its middle.
constexpr double least_travel = 4;

/// The waves that run at the point's epsilon. Throws NotApplicable if the law does not hold there.
std::vector<WaveOrigin> running_waves(const Point& point, const ChainWaves& waves) {
  const int length = point.coupling().length;
  if (length < waves.free_positions + least_travel) {
    throw NotApplicable(
        "a chain of {} positions is too short for a critical phase; the law needs "
        "at least {:.0f}",
        length, std::ceil(waves.free_positions + least_travel));
  }
  require_below_threshold(point, waves.range.chain_threshold);
  const double epsilon = point.parameters.real("epsilon");
  if (epsilon <= waves.range.block_threshold) {
    throw NotApplicable(
        "epsilon is below the block threshold {:.6f}, where all positions decode at "
        "once and there is no critical phase",
        waves.range.block_threshold);
  }
  std::vector<WaveOrigin> running;
  for (const WaveOrigin origin : wave_origins) {
    const std::optional<WaveProfile>& wave = waves.profile(origin);
    if (wave && epsilon < wave->threshold) running.push_back(origin);
  }
  if (running.empty()) throw NotApplicable("epsilon is at the threshold, where no wave runs");
  return running;
}

/// Sets the wave's columns, and gives the logarithm of its stall rate.
double add_wave(const Point& point, WaveOrigin origin, const WaveProfile& wave, const Record& fit,
                Record& values) {
  set_alpha(fit, wave.threshold, origin_name(origin) + "_alpha", values);
  copy_estimate(fit, "short_theta", origin_name(origin) + "_theta", values);
  return log_stall_rate(wave.at(point.parameters.real("epsilon")), fit.real("deviation"),
                        fit.real("short_theta"), prediction_unit(point));
}

}  // namespace

int fit_length(const Point& point) {
  const int chosen = point.small_integer("fit_L");
  return chosen > 0 ? chosen : std::max(50, 12 * (point.ensemble->width + 1));
}

std::vector<Point> chain_law_needs(const Point& point, const Inputs& earlier) {
  const int length = fit_length(point);
  if (earlier.empty()) return {waves_step(point, length)};
  if (earlier.size() > 1) return {};
  const ChainWaves waves = read_waves(earlier[0][0]);
  std::vector<Point> steps;
  for (const WaveOrigin origin : running_waves(point, waves)) {
    const std::int64_t frames = point.parameters.integer("max_frames");
    steps.push_back(fit_step(point, {.length = length,
                                     .wave = origin,
                                     .epsilon = waves.fit_epsilon(waves.profile(origin).value()),
                                     .frames = frames > 0 ? frames : wave_frames}));
  }
  const FitRequest whole = {
      .length = length, .epsilon = waves.fit_epsilon(), .frames = whole_chain_frames};
  steps.push_back(fit_step(point, chosen_fit(point, whole)));
  return steps;
}

Row chain_law_row(const Point& point, const Inputs& inputs) {
  const ChainWaves waves = read_waves(inputs[0][0]);
  const double threshold = waves.range.chain_threshold;
  const Row& whole = step_row(inputs[1].back());
  Row row = fitted_row(whole, threshold);
  Record& values = row.values;
  copy_estimate(whole.values, "theta", "theta", values);
  const double alpha = values.real("alpha");
  const double theta = values.real("theta");
  values.set("alpha_squared_theta", alpha * alpha * theta);
  values.set("phase_start", whole.values.real("start"));
  values.set("phase_end", whole.values.real("end"));
  values.set("sampled_L", whole.values.integer("L"));

  const int length = point.coupling().length;
  const double epsilon = point.parameters.real("epsilon");
  const double ratio = alpha * std::sqrt(prediction_unit(point)) * (threshold - epsilon);
  values.set("fer_paper_chain", std::exp(log_paper_chain_law(ratio, theta, epsilon, length)));

  for (const WaveOrigin origin : wave_origins) {
    const std::optional<WaveProfile>& wave = waves.profile(origin);
    if (wave) values.set(origin_name(origin) + "_threshold", wave->threshold);
  }
  std::vector<double> log_rates;
  for (const WaveOrigin origin : running_waves(point, waves)) {
    const Record& fit = step_row(inputs[1][log_rates.size()]).values;
    log_rates.push_back(add_wave(point, origin, waves.profile(origin).value(), fit, values));
  }
  values.set("waves", std::ssize(log_rates));
  values.set("phase_positions", length - waves.free_positions);
  set_prediction(log_waves_law(log_rates, length - waves.free_positions), values);
  return row;
}

}  // namespace scgldpc
