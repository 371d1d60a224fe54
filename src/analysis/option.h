#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "analysis/record.h"

namespace scgldpc {

enum class OptionType : std::uint8_t {
  integer,  ///< A list or range sweeps it.
  real,     ///< A list or range sweeps it.
  choice,   ///< One of `choices`, in any letter case. A list sweeps it.
  flag,     ///< Takes no value; held as the integer 0 or 1.
  text,     ///< Taken whole, commas included.
};

/// A parameter of an analysis: an option of its verb, a key of its tasks and a column of its table.
struct Option {
  /// The key and column. The flag has - for _, and a single dash if it is one letter.
  std::string name;
  OptionType type = OptionType::integer;
  std::string help;
  /// Without one the option is required. It may lie outside the bounds, to mean "not used".
  /// A value equal to it is left out of a point's identity, so it can never change.
  std::optional<Value> fallback = {};
  double least = 0;
  double most = std::numeric_limits<double>::infinity();
  std::vector<std::string> choices = {};
  /// If true, the terminal's table leaves the column out while every row has the fallback.
  bool minor = false;
};

constexpr int max_coupling_length = 10'000'000;
constexpr int max_lifting_factor = 100'000'000;

/// Options that mean the same in every analysis.
Option length_option();       ///< "L"; 0 stands for the block ensemble.
Option termination_option();  ///< "termination"; the engine sets it to "block" when L is 0.
Option decoder_option();
Option epsilon_option();
Option lifting_option();  ///< "M"
Option seed_option();
/// The budget of a sampled analysis: "max_frames" and "max_failures" (0 for none) in a point's
/// parameters and columns, which users give as `frames` and `failures`.
Option frames_option(std::int64_t fallback);
Option failures_option();

}  // namespace scgldpc
