#pragma once

#include "analysis/analysis.h"
#include "scgldpc/analyse.h"

namespace scgldpc::v1 {

struct Ensemble::Data : scgldpc::Ensemble {};

struct Row::Data {
  Point point;
  scgldpc::Row row;
};

/// The way between the installed classes and the types behind them, which are free to change.
struct Internals {
  static Ensemble wrap(scgldpc::Ensemble ensemble) {
    return Ensemble(std::make_shared<Ensemble::Data>(Ensemble::Data{std::move(ensemble)}));
  }
  static Row wrap(const Point& point, const scgldpc::Row& row) {
    return Row(std::make_shared<Row::Data>(Row::Data{point, row}));
  }
  static std::shared_ptr<const scgldpc::Ensemble> unwrap(const Ensemble& ensemble) {
    return ensemble.data_;
  }
};

/// The one of `known` that has this key in a sweep file. Throws InputError with the nearest.
const Option& option_with_key(const std::vector<Option>& known, const std::string& key);

}  // namespace scgldpc::v1
