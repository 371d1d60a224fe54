#pragma once

#include <set>
#include <span>
#include <string>
#include <string_view>

#include "sweep/ledger.h"

namespace scgldpc {

/// Writes a ledger as a run of items, each with its length and a checksum.
class ItemWriter {
 public:
  /// Items for these entries, after any sweeps and ensembles that this writer has not yet written.
  std::string items(const Ledger& ledger, std::span<const Entry* const> entries);

 private:
  std::size_t sweeps_written_ = 0;
  std::set<EnsembleId> ensembles_written_;
};

void append_item(std::string& log, std::string_view item);

/// Applies items up to the first that is torn. Returns the number of bytes that were whole.
std::size_t replay_items(std::string_view log, Ledger& ledger);

}  // namespace scgldpc
