#pragma once

#include <string>

#include "cli/arguments.h"
#include "sweep/scheduler.h"

namespace scgldpc {

/// A bar on a terminal, or occasional lines in a log, on standard error.
class ProgressDisplay {
 public:
  static Flag flag();

  explicit ProgressDisplay(const Arguments& arguments);
  ProgressDisplay(const ProgressDisplay&) = delete;
  ProgressDisplay& operator=(const ProgressDisplay&) = delete;
  ~ProgressDisplay() { erase(); }

  /// `elapsed` is in seconds since the work began.
  void update(const Scheduler& scheduler, int workers, double elapsed);
  void erase();

 private:
  bool is_bar_ = false;
  bool is_drawn_ = false;
  double next_update_ = 0;
};

/// Such as "42 s", "12 min" or "3.5 h".
std::string duration_text(double seconds);

}  // namespace scgldpc
