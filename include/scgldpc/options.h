#pragma once

#include <map>
#include <string>
#include <type_traits>
#include <utility>

#define SCGLDPC_EXPORT __attribute__((visibility("default")))

namespace scgldpc::v1 {

/// A number, a flag, or text as on the command line, such as "ml" or "0.80:0.005:0.83".
class SCGLDPC_EXPORT OptionValue {
 public:
  OptionValue(std::string text) : text_(std::move(text)) {}
  OptionValue(const char* text) : text_(text) {}
  OptionValue(bool flag) : text_(flag ? "true" : "false") {}
  OptionValue(double number);
  template <class Integer, std::enable_if_t<std::is_integral_v<Integer>, int> = 0>
  OptionValue(Integer number) : text_(std::to_string(number)) {}

  const std::string& text() const { return text_; }

 private:
  std::string text_;
};

/// By the keys of a sweep file, as in {{"L", 50}, {"decoder", "ml"}}.
using Options = std::map<std::string, OptionValue>;

}  // namespace scgldpc::v1
