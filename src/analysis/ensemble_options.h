#pragma once

#include <filesystem>
#include <vector>

#include "analysis/option.h"
#include "formats/load_ensemble.h"

namespace scgldpc {

/// The options, each a text or a flag, that change how an ensemble is loaded.
std::vector<Option> ensemble_options();

/// `given` holds those of ensemble_options() that the user gave. Throws InputError, whose message
/// lacks the option's name and place.
LoadOptions load_options(const Record& given, const std::filesystem::path& folder);

}  // namespace scgldpc
