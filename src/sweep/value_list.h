#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "analysis/option.h"

namespace scgldpc {

constexpr std::size_t max_list_length = 1'000'000;

/// The values of "10,20,50", of MATLAB's inclusive "start:step:stop" or of a mix, checked against
/// the option's bounds. Throws InputError, whose message lacks only the place.
std::vector<Value> parse_values(const Option& option, std::string_view text);

/// The same, for an option that is not swept.
Value parse_value(const Option& option, std::string_view text);

/// Seconds, from "90", "15m", "2h", "1d" or Slurm's "[days-]hours:minutes:seconds".
double parse_duration(std::string_view text);

}  // namespace scgldpc
