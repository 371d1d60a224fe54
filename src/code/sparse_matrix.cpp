#include "code/sparse_matrix.h"

#include "code/bit_matrix.h"

namespace scgldpc {

std::int64_t SparseMatrix::entries() const {
  std::int64_t count = 0;
  for (const std::vector<int>& row : rows) count += std::ssize(row);
  return count;
}

SparseMatrix SparseMatrix::transposed() const {
  SparseMatrix other{static_cast<int>(rows.size()), std::vector<std::vector<int>>(columns)};
  for (int row = 0; row < other.columns; ++row) {
    for (const int column : rows[row]) other.rows[column].push_back(row);
  }
  return other;
}

int sparse_rank(const SparseMatrix& matrix) {
  BitMatrix dense(static_cast<int>(matrix.rows.size()), matrix.columns);
  for (int row = 0; row < dense.rows(); ++row) {
    for (const int column : matrix.rows[row]) dense.flip(row, column);
  }
  return dense.rank();
}

}  // namespace scgldpc
