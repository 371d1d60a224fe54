#pragma once

#include <vector>

#include "distance/base_word.h"
#include "distance/profile_equations.h"

namespace scgldpc {

// Residuals to climb to. The error of an exponent, relative to the mass, is near their square.
constexpr double screening_residual = 2e-3;
constexpr double shape_residual = 2e-4;
constexpr double crossing_residual = 1e-5;

/// Looks for the highest of the exponent's local maxima at given weights.
class Maximiser {
 public:
  Maximiser(const WeightGraph& graph, BaseWord base_word);

  const WeightGraph& graph() const { return equations_.graph(); }
  const BaseWord& base_word() const { return base_word_; }

  Profile from_logits(const std::vector<double>& logits, double weight, double tolerance);
  /// The maximum that continues `known` to another weight.
  Profile follow(const Profile& known, double weight, double tolerance);
  /// The best of the uniform start and of `starts` - 1 others, which are new in each call.
  Profile from_starts(double weight, int starts, double tolerance);
  /// The best profile near the base word, for a weight other than its own.
  Profile near_base_word(double weight, int starts, double tolerance);

 private:
  Profile refine_best(std::vector<Profile> profiles, double tolerance);

  ProfileEquations equations_;
  BaseWord base_word_;
  int next_start_ = 1;
};

/// Whether `candidate` is higher by more than rounding and the errors that `tolerance` allows.
bool improves_on(const Profile& candidate, const Profile& known, double tolerance);

}  // namespace scgldpc
