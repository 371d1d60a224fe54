#pragma once

#include <cstddef>
#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "analysis/analysis.h"

namespace scgldpc {

constexpr std::size_t max_points = 1'000'000;

/// What a user wrote, and where, such as "sweep.toml:12" or "option --epsilon".
struct Setting {
  std::string text;
  std::string place;
};

/// One analysis over the product of its lists: a command, or a [[task]] of a sweep file.
struct Task {
  const Analysis* analysis = nullptr;
  std::string place;  ///< Empty for a command.
  std::filesystem::path folder = {};
  std::vector<Setting> ensembles = {};
  std::map<std::string, Setting> settings = {};  ///< By option_key().
  std::shared_ptr<const Ensemble> loaded = {};   ///< If set, `ensembles` only names it.
};

/// The option's key in a sweep file.
std::string option_key(const Option& option);
/// Its flag on the command line, with the dashes.
std::string option_flag(const Option& option);

/// The analysis's options, and then those that say how to load an ensemble.
std::vector<Option> task_options(const Analysis& analysis);

/// The checked points of the tasks. Ensembles vary slowest, then the options in their declared
/// order. Throws InputError with the place and the cause.
std::vector<Point> expand(const std::vector<Task>& tasks);

}  // namespace scgldpc
