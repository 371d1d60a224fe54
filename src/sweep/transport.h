#pragma once

#include <chrono>
#include <optional>

#include "sweep/unit.h"

namespace scgldpc {

/// The master's line to its workers, which are numbered from 0.
class Transport {
 public:
  virtual ~Transport() = default;

  virtual int workers() const = 0;
  virtual void send(int worker, Parcel parcel) = 0;
  /// Sleeps until a report comes or `patience` runs out.
  virtual std::optional<Report> receive(std::chrono::milliseconds patience) = 0;
};

}  // namespace scgldpc
