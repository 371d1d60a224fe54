#pragma once

#include <bit>
#include <cstdint>

#include "analysis/record.h"

// Histograms of positive sizes as a count for each bin. Sizes below 128 have a bin each, and from
// there each doubling has 64 bins, so that the memory is small whatever the code.

namespace scgldpc {

constexpr int histogram_digits = 7;
constexpr std::int64_t bins_per_doubling = 1 << (histogram_digits - 1);

inline void add_to_histogram(Integers& counts, std::int64_t size) {
  const int dropped = std::bit_width(static_cast<std::uint64_t>(size) >> histogram_digits);
  const auto bin = static_cast<std::size_t>(dropped * bins_per_doubling + (size >> dropped));
  if (counts.size() <= bin) counts.resize(bin + 1);
  ++counts[bin];
}

inline std::int64_t least_size_in_bin(std::int64_t bin) {
  if (bin < bins_per_doubling) return bin;
  return (bins_per_doubling + bin % bins_per_doubling) << (bin / bins_per_doubling - 1);
}

/// The columns "size", "size_max" and "count", for the bins that are not empty.
inline Record histogram_columns(const Integers& counts) {
  Integers least;
  Integers most;
  Integers filled;
  for (std::int64_t bin = 0; bin < std::ssize(counts); ++bin) {
    if (counts[bin] == 0) continue;
    least.push_back(least_size_in_bin(bin));
    most.push_back(least_size_in_bin(bin + 1) - 1);
    filled.push_back(counts[bin]);
  }
  return {{"size", least}, {"size_max", most}, {"count", filled}};
}

}  // namespace scgldpc
