#include "formats/load_ensemble.h"

#include "formats/builtin_ensembles.h"
#include "formats/ensemble_file.h"
#include "formats/text_file.h"
#include "support/error.h"
#include "support/text.h"

namespace scgldpc {

Ensemble load_ensemble(const std::string& name_or_path, const LoadOptions& options) {
  std::optional<Ensemble> ensemble = builtin_ensemble(name_or_path);
  if (!ensemble) {
    const std::filesystem::path path = options.folder / name_or_path;
    if (std::error_code error; !std::filesystem::exists(path, error)) {
      throw InputError("'{}' is neither a file nor a built-in ensemble{}", path.string(),
                       suggestion(name_or_path, builtin_ensemble_names()));
    }
    ensemble = parse_ensemble(read_text_file(path), path);
  }
  if (!options.punctured.empty()) {
    std::vector<int> columns = options.punctured;
    for (int& column : columns) --column;
    set_punctured(*ensemble, columns);
  }
  return *ensemble;
}

}  // namespace scgldpc
