#pragma once

#include <span>

#include "sweep/ledger.h"
#include "sweep/table.h"

namespace scgldpc {

/// What the entry still needs of one worker, by its analysis's cost model. With a limit on
/// failures and no frames yet, the time is that of the whole budget, and so an upper bound.
Cost forecast(const Entry& entry);

/// A row for each entry, with its forecast.
Table forecast_table(std::span<const Entry* const> entries);

/// The most bytes that one of the entries needs. Throws InputError, naming the entry, if that is
/// more than a worker has.
double require_memory(std::span<const Entry* const> entries, double available_bytes);

}  // namespace scgldpc
