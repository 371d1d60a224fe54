#pragma once

#include <memory>

#include "sweep/transport.h"

namespace scgldpc {

/// Workers that are threads of this process. Each starts when it first gets work.
std::unique_ptr<Transport> thread_transport(int workers);

}  // namespace scgldpc
