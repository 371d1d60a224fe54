#pragma once

#include <filesystem>

#include "ensemble/ensemble.h"
#include "formats/toml_reader.h"

namespace scgldpc {

/// Gives the rows of `ensemble` the codes and labels of its file's [[constraint]] tables, whose
/// `file` keys are relative to `folder`.
void read_constraint_tables(const toml::node& node, const std::filesystem::path& folder,
                            bool allows_labels, Ensemble& ensemble);

}  // namespace scgldpc
