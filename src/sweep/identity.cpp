#include "sweep/identity.h"

#include <fmt/core.h>

#include <algorithm>

#include "support/hash.h"

namespace scgldpc {
namespace {

std::vector<const Record::Field*> chosen_parameters(const Point& point) {
  std::vector<const Record::Field*> chosen;
  auto option = point.analysis->options.begin();
  for (const Record::Field& field : point.parameters) {
    if (field.second != option->fallback && field != Record::Field{"termination", "block"}) {
      chosen.push_back(&field);
    }
    ++option;
  }
  return chosen;
}

}  // namespace

EnsembleId ensemble_id(const Ensemble& ensemble) {
  return stable_hash(fmt::format("{} {}", fingerprint(ensemble), ensemble.name));
}

std::string ensemble_id_text(EnsembleId id) { return fmt::format("ens-{:016x}", id); }

PointId point_id(const Point& point, EnsembleId ensemble,
                 std::initializer_list<std::string_view> ignored) {
  auto fields = chosen_parameters(point);
  std::ranges::sort(fields, {}, &Record::Field::first);
  std::string text = fmt::format("{} {}", point.analysis->name, ensemble);
  for (const Record::Field* field : fields) {
    if (std::ranges::find(ignored, field->first) != ignored.end()) continue;
    text += fmt::format("\n{}={}", field->first, value_text(field->second));
  }
  return stable_hash(text);
}

std::string describe(const Point& point) {
  std::string text = fmt::format("{} {}", point.analysis->name, point.ensemble->name);
  for (const Record::Field* field : chosen_parameters(point)) {
    text += fmt::format(", {} = {:.40}", field->first, value_text(field->second));
  }
  return text;
}

}  // namespace scgldpc
