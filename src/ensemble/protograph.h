#pragma once

#include <vector>

#include "ensemble/coupling.h"
#include "ensemble/ensemble.h"

namespace scgldpc {

/// The finite graph of a coupled ensemble, node by node. Nodes are ordered by position.
struct Protograph {
  struct Variable {
    int position = 0;
    int column = 0;
    bool punctured = false;
    std::vector<int> edges;
  };
  /// Owns edges first_edge ... first_edge + degree - 1; the i-th is position i of its code.
  struct Constraint {
    int position = 0;
    int row = 0;
    int first_edge = 0;
    int degree = 0;
    int code = 0;  ///< Index into `codes`.
  };
  struct Edge {
    int variable = 0;
    int constraint = 0;
    int base_edge = 0;  ///< Index into the edges of the constraint's BaseRow.
  };

  /// Variable (position, column) has index position * ensemble.columns + column.
  std::vector<Variable> variables;
  /// Those that termination leaves with no edge are left out.
  std::vector<Constraint> constraints;
  std::vector<Edge> edges;
  /// The distinct codes after labelling and shortening.
  std::vector<ConstraintCode> codes;
};

Protograph build_protograph(const Ensemble& ensemble, Coupling coupling);

}  // namespace scgldpc
