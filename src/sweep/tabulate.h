#pragma once

#include <span>
#include <vector>

#include "sweep/ledger.h"
#include "sweep/table.h"

namespace scgldpc {

/// A table for each analysis among the entries, in the order in which they first appear.
std::vector<Table> tabulate(std::span<const Entry* const> entries, bool pool_seeds);

}  // namespace scgldpc
