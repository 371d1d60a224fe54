#pragma once

#include <memory>
#include <string>
#include <vector>

#include "scgldpc/options.h"

namespace scgldpc::v1 {

using Matrix = std::vector<std::vector<int>>;

/// An edge spreading with its constraint codes, labels and puncturing.
/// Immutable, cheap to copy and safe to share. Bad input throws std::invalid_argument.
class SCGLDPC_EXPORT Ensemble {
 public:
  // `options` are those for reading an ensemble, such as "punctured", "code" and "couple".

  /// A built-in name, a family such as "regular:3,6", or a file in any format.
  static Ensemble load(const std::string& name_or_path, const Options& options = {});
  /// The same, from what such a file would hold.
  static Ensemble parse(const std::string& text, const Options& options = {});
  /// From B_0 ... B_w, with single parity checks unless `options` give a code.
  static Ensemble from_components(const std::vector<Matrix>& components,
                                  const Options& options = {});

  std::string name() const;
  std::vector<Matrix> components() const;
  /// The whole definition, which parse() reads back.
  std::string toml() const;

 private:
  friend struct Internals;
  struct Data;
  explicit Ensemble(std::shared_ptr<const Data> data);

  std::shared_ptr<const Data> data_;
};

}  // namespace scgldpc::v1
