#include "formats/code_file.h"

#include "support/error.h"

namespace scgldpc {

ConstraintCode code_of_matrix(const BaseMatrix& matrix) {
  BitMatrix bits(static_cast<int>(matrix.size()), static_cast<int>(matrix.at(0).size()));
  for (int row = 0; row < bits.rows(); ++row) {
    for (int column = 0; column < bits.columns(); ++column) {
      if (matrix[row][column] != 0) bits.flip(row, column);
    }
  }
  return {"", bits};
}

}  // namespace scgldpc
