#include "analysis/ensemble_options.h"

#include <charconv>

#include "support/error.h"
#include "support/text.h"

namespace scgldpc {

std::vector<Option> ensemble_options() {
  return {{.name = "punctured",
           .type = OptionType::text,
           .help = "base-matrix columns that are not sent, from 1",
           .fallback = ""}};
}

LoadOptions load_options(const Record& given, const std::filesystem::path& folder) {
  LoadOptions options;
  options.folder = folder;
  if (!given.has("punctured")) return options;
  for (std::string_view part : split(given.text("punctured"), ',')) {
    part = trimmed(part);
    const auto [end, error] =
        std::from_chars(part.begin(), part.end(), options.punctured.emplace_back());
    if (error != std::errc() || end != part.end()) {
      throw InputError("punctured: '{}' is not a column", part);
    }
  }
  return options;
}

}  // namespace scgldpc
