#include "analysis/analysis.h"

#include <fmt/core.h>

#include <array>
#include <stdexcept>

namespace scgldpc {

Coupling Point::coupling() const {
  const int length = parameters.has("L") ? small_integer("L") : 0;
  if (length == 0) return Coupling::block();
  if (!parameters.has("termination")) return Coupling::terminated(length);
  return {termination_named(parameters.text("termination")), length};
}

Decoder Point::decoder() const { return decoder_named(parameters.text("decoder")); }

int Point::small_integer(std::string_view name) const {
  const std::int64_t value = parameters.integer(name);
  if (!std::in_range<int>(value)) throw std::logic_error(fmt::format("{} overflows", name));
  return static_cast<int>(value);
}

Point make_point(const Analysis& analysis, std::shared_ptr<const Ensemble> ensemble,
                 const Record& parameters) {
  Point point{&analysis, std::move(ensemble), {}};
  for (const Option& option : analysis.options) {
    const Value* given = parameters.find(option.name);
    if (given == nullptr && !option.fallback) {
      throw std::logic_error(fmt::format("{} needs {}", analysis.name, option.name));
    }
    point.parameters.set(option.name, given != nullptr ? *given : *option.fallback);
  }
  if (point.parameters.has("termination") && point.parameters.has("L")) {
    if (point.parameters.integer("L") == 0) {
      point.parameters.set("termination", "block");
    } else if (point.parameters.text("termination") == "block") {
      point.parameters.set("termination", "terminated");
    }
  }
  return point;
}

std::string_view status_name(Status status) {
  constexpr std::array<std::string_view, 5> names = {"ok", "not converged", "not applicable",
                                                     "failed", "pending"};
  return names.at(static_cast<std::size_t>(status));
}

const Record& Row::curve(std::string_view name) const {
  for (const Curve& candidate : curves) {
    if (candidate.name == name) return candidate.columns;
  }
  throw std::logic_error(fmt::format("no curve '{}'", name));
}

}  // namespace scgldpc
