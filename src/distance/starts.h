#pragma once

#include <vector>

#include "distance/weight_graph.h"

namespace scgldpc {

/// Logits, up to a common shift, from which to climb at this weight. Start 0 is uniform. The rest
/// are bumps of several widths and centres, smooth, noisy or gathered on one column.
std::vector<double> start_logits(const WeightGraph& graph, double weight, int index);

}  // namespace scgldpc
