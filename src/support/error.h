#pragma once

#include <fmt/core.h>

#include <stdexcept>
#include <utility>

namespace scgldpc {

/// The user's input is at fault. The message names the place and the cause.
class InputError : public std::invalid_argument {
 public:
  template <class... Arguments>
  explicit InputError(fmt::format_string<Arguments...> text, Arguments&&... arguments)
      : std::invalid_argument(fmt::format(text, std::forward<Arguments>(arguments)...)) {}
};

/// The input is valid, but the quantity asked for does not exist for it. The message says why.
class NotApplicable : public std::domain_error {
 public:
  template <class... Arguments>
  explicit NotApplicable(fmt::format_string<Arguments...> text, Arguments&&... arguments)
      : std::domain_error(fmt::format(text, std::forward<Arguments>(arguments)...)) {}
};

}  // namespace scgldpc
