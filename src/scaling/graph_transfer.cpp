#include "scaling/graph_transfer.h"

namespace scgldpc {

GraphTransfer::GraphTransfer(const Protograph& graph, Decoder decoder)
    : slots_(graph.edges.size()), inputs_(slots_.size()), outputs_(slots_.size()) {
  std::vector<std::vector<int>> first_edges(graph.codes.size());
  for (const Protograph::Constraint& node : graph.constraints) {
    first_edges[node.code].push_back(node.first_edge);
  }
  std::size_t slot = 0;
  for (std::size_t code = 0; code < graph.codes.size(); ++code) {
    if (first_edges[code].empty()) continue;
    batches_.push_back({TransferFunction(graph.codes[code], decoder), slot,
                        static_cast<int>(first_edges[code].size())});
    for (int i = 0; i < graph.codes[code].length(); ++i) {
      for (const int first_edge : first_edges[code]) slots_[first_edge + i] = slot++;
    }
  }
}

void GraphTransfer::evaluate() {
  std::vector<const double*> inputs;
  std::vector<double*> outputs;
  for (const Batch& batch : batches_) {
    inputs.resize(batch.function.length());
    outputs.resize(inputs.size());
    for (std::size_t i = 0; i < inputs.size(); ++i) {
      inputs[i] = &inputs_[batch.first + i * batch.nodes];
      outputs[i] = &outputs_[batch.first + i * batch.nodes];
    }
    batch.function.evaluate(inputs, outputs, batch.nodes);
  }
}

}  // namespace scgldpc
