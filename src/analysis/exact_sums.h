#pragma once

#include <cstddef>

#include "analysis/record.h"

namespace scgldpc {

/// Sums of squares outgrow 64 bits, and floating point would not add associatively.
__extension__ using WideInteger = __int128;

/// A tally's Integers hold each wide sum as two entries, the low half first.
inline WideInteger wide_sum(const Integers& sums, std::size_t index) {
  return WideInteger{sums[2 * index + 1]} << 64 | static_cast<std::uint64_t>(sums[2 * index]);
}

inline void add_wide(Integers& sums, std::size_t index, WideInteger term) {
  if (sums.size() < 2 * index + 2) sums.resize(2 * index + 2);
  const WideInteger sum = wide_sum(sums, index) + term;
  sums[2 * index] = static_cast<std::int64_t>(sum);
  sums[2 * index + 1] = static_cast<std::int64_t>(sum >> 64);
}

/// Entry by entry. The shorter list counts as padded with zeros.
inline Integers added_wide(Integers total, const Integers& later) {
  for (std::size_t i = 0; i < later.size() / 2; ++i) add_wide(total, i, wide_sum(later, i));
  return total;
}

}  // namespace scgldpc
