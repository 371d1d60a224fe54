#pragma once

#include "sweep/ledger.h"

namespace scgldpc {

/// Adds to `united` all that `other` knows. Frames that both have count once.
void merge_into(Ledger& united, const Ledger& other);

}  // namespace scgldpc
