#pragma once

#include <cstdint>
#include <vector>

namespace scgldpc {

/// A matrix as the columns of each row's entries, ascending. A column that repeats is an entry
/// above 1, as in a base matrix.
struct SparseMatrix {
  int columns = 0;
  std::vector<std::vector<int>> rows;

  std::int64_t entries() const;
  SparseMatrix transposed() const;

  bool operator==(const SparseMatrix&) const = default;
};

/// From equally long rows of counts.
SparseMatrix sparse_matrix(const std::vector<std::vector<int>>& dense);

}  // namespace scgldpc
