#pragma once

#include <cstdint>
#include <string_view>

namespace scgldpc {

/// XXH3, which is the same on every machine and in every release: result files store these.
std::uint64_t stable_hash(std::string_view bytes);

}  // namespace scgldpc
