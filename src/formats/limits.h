#pragma once

#include <cstdint>

#include "support/error.h"

namespace scgldpc {

// Limits on a matrix that is read from a file, or expanded from one.
constexpr int max_matrix_side = 1'000'000;
constexpr int max_matrix_edges = 5'000'000;
constexpr int max_coupling_width = 1023;

/// Throws InputError, whose message lacks only the place.
inline void require_matrix_size(std::int64_t rows, std::int64_t columns, std::int64_t edges) {
  if (rows > max_matrix_side || columns > max_matrix_side) {
    throw InputError("a matrix of {} x {} is past the limit of {} rows or columns", rows, columns,
                     max_matrix_side);
  }
  if (edges > max_matrix_edges) {
    throw InputError("the matrix has more edges than the limit of {}", max_matrix_edges);
  }
}

}  // namespace scgldpc
