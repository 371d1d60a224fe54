#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

namespace scgldpc {

using Integers = std::vector<std::int64_t>;
using Reals = std::vector<double>;
using Value = std::variant<std::int64_t, double, std::string, Integers, Reals>;

/// Named values in the order in which they were set: what travels between ranks and to disk.
/// Reading a value that is absent, or of another type, throws std::logic_error.
class Record {
 public:
  using Field = std::pair<std::string, Value>;

  Record() = default;
  Record(std::initializer_list<Field> fields) : fields_(fields) {}

  void set(std::string_view name, Value value);
  const Value* find(std::string_view name) const;
  bool has(std::string_view name) const { return find(name) != nullptr; }

  std::int64_t integer(std::string_view name) const;
  double real(std::string_view name) const;
  const std::string& text(std::string_view name) const;
  const Integers& integers(std::string_view name) const;
  const Reals& reals(std::string_view name) const;

  bool empty() const { return fields_.empty(); }
  auto begin() const { return fields_.begin(); }
  auto end() const { return fields_.end(); }
  bool operator==(const Record&) const = default;

 private:
  std::vector<Field> fields_;
};

/// Reals in the shortest form that reads back exactly; lists separated by spaces.
std::string value_text(const Value& value);

}  // namespace scgldpc
