#pragma once

#include "distance/profile_equations.h"

namespace scgldpc {

/// Raises the exponent at a fixed weight to a local maximum with NLopt's L-BFGS, every variable
/// free, until the residual is below `tolerance` or no more is gained.
/// The result is unevaluated if no profile on the way could be evaluated.
Profile climb(ProfileEquations& equations, Profile start, double tolerance);

}  // namespace scgldpc
