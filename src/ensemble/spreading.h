#pragma once

#include "ensemble/ensemble.h"

namespace scgldpc {

/// Couples an uncoupled ensemble: edge i of column c, counted down the rows from 0, goes to
/// B_((i + c) mod (width + 1)). Throws InputError if that leaves the positions uncoupled.
void spread_evenly(Ensemble& ensemble, int width);

}  // namespace scgldpc
