#pragma once

#include <vector>

#include "ensemble/coupling.h"
#include "threshold/bracket.h"

namespace scgldpc {

/// The BP EXIT function h: the mean extrinsic erasure probability of the sent variables when
/// decoding has come to rest. It never falls as epsilon rises.
struct ExitCurve {
  struct Sample {
    double epsilon = 0;
    double h = 0;
  };
  /// Two samples that are close in epsilon and far apart in h.
  struct Jump {
    Sample below;
    Sample above;
  };

  /// From 0 to 1. Samples 2i, 2i + 1 and 2i + 2 are evenly spaced, and h follows their parabola.
  std::vector<Sample> samples;
  std::vector<Jump> jumps;
  Bracket threshold;
  double area_error = 0;  ///< An estimate, for the area under any part of the curve.
  bool converged = true;
};

/// Throws NotApplicable for a chain that is too long to solve and has no bulk to leave out.
ExitCurve exit_curve(const Ensemble& ensemble, Coupling coupling, Decoder decoder);

}  // namespace scgldpc
