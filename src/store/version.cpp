#include "store/version.h"

#include "version.inc"

namespace scgldpc {

const char* program_version() { return SCGLDPC_VERSION; }
const char* program_commit() { return SCGLDPC_COMMIT; }

}  // namespace scgldpc
