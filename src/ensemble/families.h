#pragma once

#include "ensemble/ensemble.h"

namespace scgldpc {

/// The (J,K)-regular LDPC ensemble: with g = gcd(J,K), g all-ones components of J/g x K/g.
Ensemble regular_ensemble(int variable_degree, int check_degree);

/// The tightly braided block code ensemble with Hamming codes of this odd length, 2w + 1.
/// They are shortened unless the length is 2^m - 1.
Ensemble braided_ensemble(int length);

}  // namespace scgldpc
