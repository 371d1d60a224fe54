#include "distance/maximiser.h"

#include <algorithm>
#include <functional>
#include <utility>

#include "distance/chain_profile.h"
#include "distance/starts.h"

namespace scgldpc {
namespace {

/// How much, relative to its mass, a screened profile may still gain.
constexpr double screening_error = 3e-4;
constexpr std::size_t max_refined = 4;

bool is_same_maximum(const Profile& one, const Profile& other) {
  double distance = 0;
  for (std::size_t v = 0; v < one.logits.size(); ++v) {
    distance += std::abs(logistic(one.logits[v]) - logistic(other.logits[v]));
  }
  return distance < 0.03 * one.mass;
}

/// Keeps the few highest of distinct maxima, in order.
void shortlist(std::vector<Profile>& best, Profile profile) {
  best.push_back(std::move(profile));
  std::ranges::stable_sort(best, std::greater(), &Profile::exponent);
  for (std::size_t i = best.size(); i-- > 1;) {
    const auto same = [&](const Profile& higher) { return is_same_maximum(higher, best[i]); };
    if (std::any_of(best.begin(), best.begin() + i, same)) best.erase(best.begin() + i);
  }
  if (best.size() > max_refined) best.pop_back();
}

}  // namespace

bool improves_on(const Profile& candidate, const Profile& known, Effort effort) {
  return candidate.exponent > known.exponent + effort.residual / 100 * candidate.mass;
}

Maximiser::Maximiser(const WeightGraph& graph, BaseWord base_word)
    : equations_(graph), base_word_(std::move(base_word)) {}

Profile Maximiser::from_logits(const std::vector<double>& logits, double weight, Effort effort) {
  return climb(equations_, equations_.start(logits, weight), effort);
}

Profile Maximiser::follow(const Profile& known, double weight, Effort effort) {
  ChainProfile chain(graph(), known);
  if (chain.stretch_to(weight)) return from_logits(chain.logits_on(graph()), weight, effort);
  Profile start = known;
  start.weight = weight;
  return climb(equations_, std::move(start), effort);
}

Profile Maximiser::refine_best(std::vector<Profile> profiles, Effort effort) {
  const double contending = profiles[0].exponent - screening_error * profiles[0].mass;
  Profile best = climb(equations_, std::move(profiles[0]), effort);
  for (std::size_t i = 1; i < profiles.size() && profiles[i].exponent > contending; ++i) {
    Profile refined = climb(equations_, std::move(profiles[i]), effort);
    if (improves_on(refined, best, effort)) best = std::move(refined);
  }
  return best;
}

Profile Maximiser::from_starts(double weight, int starts, Effort effort) {
  std::vector<Profile> best;
  for (int i = 0; i < starts; ++i) {
    const std::vector<double> logits = start_logits(graph(), weight, i == 0 ? 0 : next_start_++);
    shortlist(best, from_logits(logits, weight, screening_effort));
  }
  return refine_best(std::move(best), effort);
}

Profile Maximiser::near_base_word(double weight, int starts, Effort effort) {
  const double excess = weight - base_word_.weight;
  std::vector<Profile> best;
  for (int i = 0; i < starts; ++i) {
    std::vector<double> logits = start_logits(graph(), std::abs(excess), next_start_++);
    // The difference from the word lies inside it for a lower weight, and outside for a higher.
    for (int v = 0; v < graph().size(); ++v) {
      if (excess < 0) logits[v] = std::max(logits[v], std::log(-excess / base_word_.weight) - 1);
      if (base_word_.ones[v] != (excess < 0)) logits[v] -= 8;
    }
    logits = equations_.start(logits, std::abs(excess)).logits;
    for (int v = 0; v < graph().size(); ++v) logits[v] *= base_word_.ones[v] ? -1 : 1;
    shortlist(best, from_logits(logits, weight, screening_effort));
  }
  return refine_best(std::move(best), effort);
}

}  // namespace scgldpc
