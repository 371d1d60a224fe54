#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "ensemble/ensemble.h"

namespace scgldpc {

/// The edges of each row of an ensemble, in its order, with other components or labels.
using Candidate = std::vector<std::vector<BaseEdge>>;

Candidate candidate_of(const Ensemble& ensemble);

/// `ensemble` with the candidate's edges and this coupling width.
Ensemble ensemble_of(const Candidate& candidate, Ensemble ensemble, int width);

/// For each edge, its component and the edge of `ensemble` whose label it takes. Unlike the labels
/// themselves, that means the same for all ensembles that share a fingerprint.
std::string candidate_text(const Candidate& candidate, const Ensemble& ensemble);
Candidate parse_candidate(std::string_view text, const Ensemble& ensemble);

}  // namespace scgldpc
