#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace scgldpc {

constexpr int max_nesting = 16;
constexpr int max_toml_values = 8'000'000;

/// Strict TOML, line for line, from TOML as people type it: with a title line that starts with
/// none of `keys`, typeset quotes, semicolons for commas, or True and FALSE.
/// Throws InputError past the limits above, before a parser spends stack or memory on the text.
std::string strict_toml(std::string_view text, std::string_view source,
                        const std::vector<std::string>& keys);

}  // namespace scgldpc
