#pragma once

#include <chrono>
#include <vector>

#include "sweep/scheduler.h"
#include "sweep/transport.h"

namespace scgldpc {

/// Carries parcels from a scheduler to idle workers, and their outcomes back.
class Dispatcher {
 public:
  Dispatcher(Scheduler& scheduler, Transport& transport);

  /// Gives work to idle workers, and then waits for one report.
  void step(std::chrono::milliseconds patience);
  /// Takes in the reports that have already arrived, and hands out nothing.
  void drain();

 private:
  bool take_report(std::chrono::milliseconds patience);

  Scheduler& scheduler_;
  Transport& transport_;
  std::vector<int> idle_;
};

}  // namespace scgldpc
