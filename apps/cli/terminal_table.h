#pragma once

#include "sweep/table.h"

namespace scgldpc {

/// Prints aligned columns for people. Minor and empty columns are left out, notes become
/// footnotes, and in a wide table what is the same in every row is said once, above it.
void print_for_terminal(const Table& table);

}  // namespace scgldpc
