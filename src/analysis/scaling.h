#pragma once

#include "analysis/scaling_steps.h"

// The two halves of `scaling`, and what they share.
namespace scgldpc {

std::vector<Point> block_law_needs(const Point& point, const Inputs& earlier);
Row block_law_row(const Point& point, const Inputs& inputs);

/// The length of the chain on which parameters are estimated.
int fit_length(const Point& point);
std::vector<Point> chain_law_needs(const Point& point, const Inputs& earlier);
Row chain_law_row(const Point& point, const Inputs& inputs);

/// Throws NotApplicable unless the point's "epsilon" and "fit_epsilon" are below the threshold.
void require_below_threshold(const Point& point, double threshold);

/// The user's estimation point, with what was left open taken from `automatic`.
FitRequest chosen_fit(const Point& point, FitRequest automatic);

/// The columns and curves that follow from the fit of a block ensemble or of a whole chain.
Row fitted_row(const Row& fit, double threshold);

/// These two set `name` and `name`_error.
void copy_estimate(const Record& fit, const std::string& source, const std::string& name,
                   Record& values);
void set_alpha(const Record& fit, double threshold, const std::string& name, Record& values);

void set_prediction(double log_rate, Record& values);

/// N = M b_v
double prediction_unit(const Point& point);

}  // namespace scgldpc
