#pragma once

#include <cstddef>
#include <vector>

#include "code/transfer_function.h"
#include "ensemble/protograph.h"

namespace scgldpc {

/// The transfer functions of all constraint nodes of a protograph. Its edges are stored so that the
/// nodes which share a code fill SIMD lanes.
class GraphTransfer {
 public:
  GraphTransfer(const Protograph& graph, Decoder decoder);

  void set_input(int edge, double erased) { inputs_[slots_[edge]] = erased; }
  void evaluate();
  double output(std::size_t edge) const { return outputs_[slots_[edge]]; }

 private:
  /// Position i of its k-th node is in slot first + i * nodes + k.
  struct Batch {
    TransferFunction function;
    std::size_t first = 0;
    int nodes = 0;
  };

  std::vector<Batch> batches_;
  std::vector<std::size_t> slots_;
  std::vector<double> inputs_;
  std::vector<double> outputs_;
};

}  // namespace scgldpc
