#pragma once

#include <cstdint>
#include <vector>

#include "analysis/analysis.h"

namespace scgldpc {

using Ticket = std::uint64_t;

/// A piece of work for one worker: a whole point, or a range of frames of some sampled ones.
struct Unit {
  Ticket ticket = 0;
  std::vector<Point> points;
  FrameRange frames = {};
  Inputs inputs = {};
};

/// Units that travel in one message, because each alone would be too short.
using Parcel = std::vector<Unit>;

struct Outcome {
  Ticket ticket = 0;
  Result result = {};  ///< For a sampled unit, only the row that says why it has no tallies.
  std::vector<Record> tallies = {};
  double cpu_seconds = 0;
};

struct Report {
  int worker = 0;
  std::vector<Outcome> outcomes;
  bool ends_parcel = false;
};

/// Never throws: a kernel's exception becomes a row with its reason.
Outcome execute(const Unit& unit);

/// For use in a catch block.
Row row_for_current_exception();

}  // namespace scgldpc
