#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "ensemble/ensemble.h"

namespace scgldpc {

/// Reads the TOML text of an ensemble. `path` names it in messages and anchors its `file` keys.
Ensemble parse_ensemble(std::string_view text, const std::filesystem::path& path);

/// TOML that refers to no other file, and that parse_ensemble() turns back into `ensemble`.
std::string ensemble_text(const Ensemble& ensemble);

}  // namespace scgldpc
