#include "distance/starts.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <random>

namespace scgldpc {
namespace {

/// The share of ones that is usual inside a bump.
constexpr double plateau_share = 0.35;

/// Evenly spread over [0, 1), however many are taken.
double golden_fraction(int index) { return std::fmod(index * std::numbers::phi, 1.0); }

/// Any word of a terminated chain is also one of the endless chain, so an end never helps a bump.
/// What matters is its offset from the positions, and in a short chain which end it leans on.
double bump_centre(const WeightGraph& graph, int index) {
  const int length = graph.coupling.length;
  const bool roams = index % 4 == 3 && !graph.coupling.wraps();
  const double range = roams ? std::min(length, 4 * (graph.width + 1)) : std::min(length - 1, 1);
  return (length - 1) / 2.0 + range * (golden_fraction(index) - 0.5);
}

}  // namespace

std::vector<double> start_logits(const WeightGraph& graph, double weight, int index) {
  std::vector<double> logits(graph.size(), std::log(weight / graph.sent_variables));
  if (index == 0) return logits;

  constexpr std::array stretches = {1.0, 0.6, 1.5, 1.0, 3.0};
  constexpr std::array noises = {0.5, 0.2, 6.0};
  const double per_position = static_cast<double>(graph.sent_variables) / graph.coupling.length;
  const double span =
      stretches[index % stretches.size()] * std::max(weight / (plateau_share * per_position), 1.0);
  const double level = std::min(std::log(weight / (span * per_position)), 0.0);
  const double centre = bump_centre(graph, index);
  const int gathering = index % 3 == 0 ? index / 3 % graph.columns : -1;
  // Words that are light on the channel may be heavy on the punctured variables.
  const bool punctured_heavy = index % 7 % 3 == 1;

  std::mt19937_64 random(index);
  for (int v = 0; v < graph.size(); ++v) {
    const WeightGraph::Variable& variable = graph.variables[v];
    const double distance = std::abs(variable.position - centre);
    const double outside = std::max(distance - span / 2, 0.0);
    const double noise = std::ldexp(static_cast<double>(random()), -64) - 0.5;
    double logit = level + noises[index % noises.size()] * noise;
    if (gathering >= 0) logit += variable.column == gathering && distance <= 0.5 ? 2 : -6;
    if (!variable.sent && punctured_heavy) logit = noise - 0.5;
    logits[v] = logit - 6 * outside / (graph.width + 1);
  }
  return logits;
}

}  // namespace scgldpc
