#pragma once

#include <string>
#include <vector>

#include "cli/output.h"
#include "cli/verb.h"

namespace scgldpc {

struct Sweep {
  std::vector<Point> points;
  std::vector<std::string> texts;  ///< What the result file keeps of its origin.
  std::string output = {};         ///< The result file, unless the command names one.
};

/// Computes what the result file lacks, prints the tables and returns the exit status.
int run_sweep(const Command& command, Sweep sweep, const Output& output);

}  // namespace scgldpc
