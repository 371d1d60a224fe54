#include "analysis/registry.h"

#include <doctest/doctest.h>

#include <set>

namespace scgldpc {

TEST_CASE("the names in an analysis's HDF5 group are distinct") {
  for (const Analysis& analysis : analyses()) {
    if (!analysis.is_verb()) continue;
    CAPTURE(analysis.name);
    std::set<std::string> names = {"analysis", "row", "ensemble", "ensemble_id", "status", "note"};
    const auto claim = [](std::set<std::string>& taken, const std::string& name) {
      CHECK_MESSAGE(taken.insert(name).second, name);
    };
    for (const Option& option : analysis.options) claim(names, option.name);
    for (const Column& column : analysis.columns) claim(names, column.name);
    for (const CurveLayout& curve : analysis.curves) {
      claim(names, curve.name);
      std::set<std::string> in_curve = {"entry", "table_row"};
      for (const Column& column : curve.columns) claim(in_curve, column.name);
    }
  }
}

}  // namespace scgldpc
