#pragma once

#include <vector>

#include "ensemble/protograph.h"
#include "scaling/graph_transfer.h"
#include "scaling/input_history.h"

namespace scgldpc {

/// How far decoding has come, in units of N = M b_v.
struct Progress {
  double v = 0;
  double speed = 0;  ///< -dv/dt
  double bulk = 0;   ///< This and the next are as in GraphEvolution.
  double bulk_share = 0;
};

/// The differential equations of peeling, if each constraint node recovers what it can at the
/// rings of a Poisson clock of rate 1. The state is, for each edge, the probability q that the node
/// has not yet recovered it, and q' = f(p) - q with f and p as in density evolution.
class EdgeFlow {
 public:
  /// `graph` must outlive it.
  EdgeFlow(const Protograph& graph, Decoder decoder, double epsilon);

  int positions() const { return graph_.variables.back().position + 1; }
  int columns() const { return graph_.variables.back().column + 1; }

  void slope(const std::vector<double>& held, std::vector<double>& slope);
  NodeInputs inputs(double time, const std::vector<double>& held,
                    const std::vector<double>& slope) const;
  Progress progress(const std::vector<double>& held, const std::vector<double>& slope) const;

 private:
  double channel(const Protograph::Variable& variable) const {
    return variable.punctured ? 1 : epsilon_;
  }

  const Protograph& graph_;
  double epsilon_;
  GraphTransfer transfer_;
  std::vector<double> products_;  ///< Scratch space.
};

}  // namespace scgldpc
