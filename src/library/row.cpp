#include <cmath>

#include "library/internals.h"
#include "support/error.h"
#include "support/text.h"

namespace scgldpc::v1 {
namespace {

template <class Named>
const Named& named(const std::vector<Named>& known, const std::string& name) {
  std::vector<std::string> names;
  for (const Named& candidate : known) {
    if (names.emplace_back(candidate.name) == name) return candidate;
  }
  throw InputError("there is no column or curve '{}'{}", name, suggestion(name, names));
}

/// Null if the row has no value in this column.
const Value* value_in(const Point& point, const scgldpc::Row& row, const std::string& column) {
  if (const Value* value = row.values.find(column)) return value;
  if (const Value* parameter = point.parameters.find(column)) return parameter;
  named(point.analysis->columns, column);
  return nullptr;
}

}  // namespace

Row::Row(std::shared_ptr<const Data> data) : data_(std::move(data)) {}

std::string Row::status() const { return std::string(status_name(data_->row.status)); }
std::string Row::note() const { return data_->row.note; }

double Row::number(const std::string& column) const {
  const Value* value = value_in(data_->point, data_->row, column);
  if (value == nullptr) return NAN;
  if (const auto* integer = std::get_if<std::int64_t>(value)) return static_cast<double>(*integer);
  if (const auto* real = std::get_if<double>(value)) return *real;
  throw InputError("the column '{}' holds text", column);
}

std::string Row::text(const std::string& column) const {
  const Value* value = value_in(data_->point, data_->row, column);
  return value == nullptr ? "" : value_text(*value);
}

std::vector<double> Row::curve(const std::string& name, const std::string& column) const {
  named(named(data_->point.analysis->curves, name).columns, column);
  for (const Curve& curve : data_->row.curves) {
    const Value* value = curve.name == name ? curve.columns.find(column) : nullptr;
    if (const auto* reals = std::get_if<Reals>(value)) return *reals;
    if (const auto* integers = std::get_if<Integers>(value))
      return {integers->begin(), integers->end()};
  }
  return {};
}

}  // namespace scgldpc::v1
