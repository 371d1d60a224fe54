#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "ensemble/ensemble.h"

namespace scgldpc {

/// How to read an ensemble and what to change in it.
struct LoadOptions {
  std::filesystem::path folder;  ///< What a relative path is relative to.
  std::vector<int> punctured;    ///< Columns from 1; if any, they replace the ensemble's own.
};

/// A built-in name, a family such as "regular:3,6", or a file. Throws InputError.
Ensemble load_ensemble(const std::string& name_or_path, const LoadOptions& options = {});

}  // namespace scgldpc
