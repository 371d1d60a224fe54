#include "code/sparse_matrix.h"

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

SparseMatrix sparse_matrix(const std::vector<std::vector<int>>& dense) {
  SparseMatrix matrix{dense.empty() ? 0 : static_cast<int>(dense[0].size()), {}};
  for (const std::vector<int>& counts : dense) {
    std::vector<int>& row = matrix.rows.emplace_back();
    for (int column = 0; column < matrix.columns; ++column)
      row.insert(row.end(), counts.at(column), column);
  }
  return matrix;
}

}  // namespace scgldpc
