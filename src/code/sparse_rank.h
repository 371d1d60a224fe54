#pragma once

#include <optional>

#include "code/sparse_matrix.h"

namespace scgldpc {

constexpr int max_dense_core = 60'000;

/// The exact rank over GF(2) of a matrix of zeros and ones. Peeling removes most rows, and leaves
/// a dense core whose cost is cubic in its size. Empty if the core has more than `max_core` rows.
std::optional<int> sparse_rank(const SparseMatrix& matrix, int max_core = max_dense_core);

}  // namespace scgldpc
