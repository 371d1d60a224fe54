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

/// The rank over GF(2) of a matrix of zeros and ones.
int sparse_rank(const SparseMatrix& matrix);

}  // namespace scgldpc
