#pragma once

#include <string_view>
#include <vector>

#include "analysis/analysis.h"

namespace scgldpc {

/// Every analysis, in the order of the help.
const std::vector<Analysis>& analyses();

/// Null if there is none of that name.
const Analysis* find_analysis(std::string_view name);

}  // namespace scgldpc
