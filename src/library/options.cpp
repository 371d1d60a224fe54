#include "scgldpc/options.h"

#include "library/internals.h"
#include "support/error.h"
#include "support/text.h"
#include "sweep/task.h"

namespace scgldpc::v1 {

OptionValue::OptionValue(double number) : text_(value_text(number)) {}

const Option& option_with_key(const std::vector<Option>& known, const std::string& key) {
  std::vector<std::string> keys;
  for (const Option& option : known) {
    if (keys.emplace_back(option_key(option)) == key) return option;
  }
  throw InputError("unknown option '{}'{}", key, suggestion(key, keys));
}

}  // namespace scgldpc::v1
