#pragma once

#include "ensemble/ensemble.h"

namespace scgldpc {

/// The code with this parity-check matrix of zeros and ones. Throws InputError.
ConstraintCode code_of_matrix(const BaseMatrix& matrix);

}  // namespace scgldpc
