#include "analysis/registry.h"

#include <algorithm>

namespace scgldpc {

// Each is defined in the file of its name.
Analysis info_analysis();
Analysis threshold_analysis();
Analysis waves_analysis();
Analysis exit_analysis();
Analysis distance_analysis();
Analysis free_distance_analysis();
Analysis trajectories_analysis();
Analysis simulate_analysis();
Analysis replay_analysis();
Analysis evolve_analysis();
Analysis scaling_analysis();
Analysis scaling_waves_analysis();
Analysis scaling_plan_analysis();
Analysis scaling_batch_analysis();
Analysis scaling_fit_analysis();
Analysis design_analysis();
Analysis design_survey_analysis();
Analysis design_breeding_analysis();
Analysis design_threshold_analysis();
Analysis design_growth_analysis();

const std::vector<Analysis>& analyses() {
  static const std::vector<Analysis> all = {
      info_analysis(),
      threshold_analysis(),
      waves_analysis(),
      exit_analysis(),
      distance_analysis(),
      free_distance_analysis(),
      evolve_analysis(),
      trajectories_analysis(),
      simulate_analysis(),
      replay_analysis(),
      scaling_analysis(),
      scaling_waves_analysis(),
      scaling_plan_analysis(),
      scaling_batch_analysis(),
      scaling_fit_analysis(),
      design_analysis(),
      design_survey_analysis(),
      design_breeding_analysis(),
      design_threshold_analysis(),
      design_growth_analysis(),
  };
  return all;
}

const Analysis* find_analysis(std::string_view name) {
  const auto found = std::find_if(analyses().begin(), analyses().end(),
                                  [&](const Analysis& analysis) { return analysis.name == name; });
  return found == analyses().end() ? nullptr : &*found;
}

}  // namespace scgldpc
