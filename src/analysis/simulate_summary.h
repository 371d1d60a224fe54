#pragma once

#include <vector>

#include "analysis/analysis.h"

namespace scgldpc {

std::vector<Column> simulate_columns();
std::vector<CurveLayout> simulate_curve_layouts();
Row summarize_errors(const Point& point, const Record& tally);

}  // namespace scgldpc
