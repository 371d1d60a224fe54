#pragma once

#include "ensemble/ensemble.h"

namespace scgldpc {

/// Couples an uncoupled ensemble. Column c deals its edges to the components in turn, from
/// B_(c mod (width + 1)) on; the direction reverses after every width + 1 columns. If the chain
/// would then fall into separate pieces, one edge moves. Throws InputError if none helps.
void spread_evenly(Ensemble& ensemble, int width);

}  // namespace scgldpc
