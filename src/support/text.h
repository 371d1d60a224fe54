#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace scgldpc {

std::string lower_case(std::string_view text);
std::string_view trimmed(std::string_view text);
std::vector<std::string_view> split(std::string_view text, char separator);
std::string joined(const std::vector<std::string>& words, std::string_view separator);

/// "; did you mean 'nearest'?", to end a message about an unknown word.
std::string suggestion(std::string_view word, const std::vector<std::string>& known);

}  // namespace scgldpc
