#include "scaling/wave_graph.h"

namespace scgldpc {

Protograph one_wave_graph(const Ensemble& ensemble, int length, WaveOrigin origin) {
  const Protograph whole = build_protograph(ensemble, Coupling::terminated(length));
  Protograph graph{
      .variables = whole.variables, .constraints = {}, .edges = {}, .codes = whole.codes};
  for (Protograph::Variable& variable : graph.variables) variable.edges.clear();
  for (Protograph::Constraint node : whole.constraints) {
    const bool at_far_end =
        origin == WaveOrigin::start ? node.position >= length : node.position < ensemble.width;
    if (at_far_end) continue;
    const int first_edge = static_cast<int>(graph.edges.size());
    for (int i = 0; i < node.degree; ++i) {
      Protograph::Edge edge = whole.edges[node.first_edge + i];
      edge.constraint = static_cast<int>(graph.constraints.size());
      graph.variables[edge.variable].edges.push_back(first_edge + i);
      graph.edges.push_back(edge);
    }
    node.first_edge = first_edge;
    graph.constraints.push_back(node);
  }
  return graph;
}

}  // namespace scgldpc
