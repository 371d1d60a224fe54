#include "formats/ensemble_file.h"

#include <map>
#include <numeric>

#include "code/named_codes.h"
#include "ensemble/fixed_code.h"
#include "formats/code_file.h"
#include "formats/limits.h"
#include "formats/text_file.h"
#include "formats/toml_reader.h"

namespace scgldpc {
namespace {

std::vector<int> integer_list(const toml::node& node, std::string_view what, int least, int most) {
  const std::string element = fmt::format("an entry of {}", what);
  std::vector<int> values;
  for (const toml::node& value : toml_list(node, what)) {
    values.push_back(static_cast<int>(toml_integer(value, element, least, most)));
  }
  return values;
}

/// Users count from 1.
std::vector<int> index_list(const toml::node& node, std::string_view what, int count) {
  std::vector<int> indices = integer_list(node, what, 1, count);
  for (int& index : indices) --index;
  return indices;
}

BaseMatrix toml_matrix(const toml::node& node, const std::string& what, int most) {
  BaseMatrix matrix;
  for (const toml::node& row : toml_list(node, what)) {
    matrix.push_back(
        integer_list(row, fmt::format("row {} of {}", matrix.size() + 1, what), 0, most));
    if (matrix.back().size() != matrix.front().size()) {
      throw InputError("{}: row {} of {} has {} entries, but its first row has {}", place_of(row),
                       matrix.size(), what, matrix.back().size(), matrix.front().size());
    }
  }
  if (matrix.empty() || matrix[0].empty())
    throw InputError("{}: {} is empty", place_of(node), what);
  return matrix;
}

Ensemble read_components(const toml::node& node) {
  const toml::array& list = toml_list(node, "components");
  if (list.empty() || list.size() > max_coupling_width + 1) {
    throw InputError("{}: components must hold from 1 to the limit of {} matrices", place_of(node),
                     max_coupling_width + 1);
  }
  std::vector<BaseMatrix> components;
  std::int64_t edges = 0;
  for (const toml::node& element : list) {
    const std::string what = fmt::format("B_{}", components.size());
    const BaseMatrix& matrix = components.emplace_back(toml_matrix(element, what, max_code_length));
    const BaseMatrix& first = components.front();
    if (matrix.size() != first.size() || matrix[0].size() != first[0].size()) {
      throw InputError("{}: {} is {} x {}, but B_0 is {} x {}", place_of(element), what,
                       matrix.size(), matrix[0].size(), first.size(), first[0].size());
    }
    for (const auto& row : matrix) edges = std::accumulate(row.begin(), row.end(), edges);
  }
  return at_place_of(node, [&] {
    require_matrix_size(std::ssize(components[0]), std::ssize(components[0][0]), edges);
    return ensemble_from_components("", components);
  });
}

Ensemble read_edges(const TomlTable& file) {
  const toml::node& node = file.require("edges");
  const toml::node* given_width = file.find("w");
  const auto columns = toml_integer(file.require("columns"), "columns", 1, max_matrix_side);
  const auto width = given_width ? toml_integer(*given_width, "w", 0, max_coupling_width) : 0;
  std::vector<std::vector<int>> rows;
  std::int64_t edges = 0;
  for (const toml::node& row : toml_list(node, "edges")) {
    rows.push_back(index_list(row, "a row of edges", columns * (width + 1)));
    edges += std::ssize(rows.back());
  }
  return at_place_of(node, [&] {
    require_matrix_size(std::ssize(rows), columns, edges);
    return ensemble_from_edges("", columns, width, rows);
  });
}

Ensemble read_graph(const TomlTable& file) {
  const bool is_sparse = file.find("edges") != nullptr && file.find("components") == nullptr;
  const toml::node& node = file.require(is_sparse ? "edges" : "components");
  for (const char* key : {"edges", "columns", "w"}) {
    if (is_sparse || file.find(key) == nullptr) continue;
    throw InputError("{}: '{}' does not go with 'components'", place_of(*file.find(key)), key);
  }
  Ensemble ensemble = is_sparse ? read_edges(file) : read_components(node);
  at_place_of(node, [&] { validate(ensemble); });
  return ensemble;
}

/// Reads [[constraint]] tables into the rows of an ensemble, one after another.
class ConstraintReader {
 public:
  ConstraintReader(Ensemble& ensemble, std::filesystem::path folder, bool allows_labels)
      : ensemble_(ensemble), folder_(std::move(folder)), allows_labels_(allows_labels) {}

  void read(const toml::node& node) {
    const std::vector<std::string> keys = {"code",   "parity_check", "file",
                                           "labels", "count",        "minimum_distance"};
    std::vector<TomlTable> tables;
    std::int64_t covered = 0;
    for (const toml::table* table : toml_tables(node, "constraint")) {
      covered += count_of(tables.emplace_back(*table, keys));
    }
    if (covered != std::ssize(ensemble_.rows)) {
      throw InputError(
          "{}: the base matrix has {} rows, but there are constraints for {}; give one "
          "[[constraint]] for each row, or count = N for N rows",
          place_of(tables.back().node()), ensemble_.rows.size(), covered);
    }
    int row = 0;
    for (const TomlTable& table : tables) {
      codes_by_length_.clear();
      for (int left = count_of(table); left > 0; --left) read_row(table, row++);
    }
  }

 private:
  static int count_of(const TomlTable& table) {
    const toml::node* count = table.find("count");
    return count ? static_cast<int>(toml_integer(*count, "count", 1, max_matrix_side)) : 1;
  }

  void read_row(const TomlTable& table, int row) {
    const int degree = static_cast<int>(ensemble_.rows[row].edges.size());
    const TomlTable::Entry& source = code_source(table);
    if (!codes_by_length_.contains(degree)) {
      codes_by_length_.emplace(degree, with_distance(read_code(source, degree), table));
    }
    at_place_of(*source.value, [&] { set_code(ensemble_, row, codes_by_length_.at(degree)); });
    const toml::node* node = table.find("labels");
    if (node == nullptr) return;
    if (!allows_labels_) {
      throw InputError("{}: with 'edges', the order within a row gives its labels",
                       place_of(*node));
    }
    const std::vector<int> labels = index_list(*node, "labels", degree);
    at_place_of(*node, [&] { set_labels(ensemble_, row, labels); });
  }

  static const TomlTable::Entry& code_source(const TomlTable& table) {
    std::vector<const TomlTable::Entry*> sources;
    for (const TomlTable::Entry& entry : table.entries()) {
      if (entry.key == "code" || entry.key == "parity_check" || entry.key == "file") {
        sources.push_back(&entry);
      }
    }
    if (sources.size() == 1) return *sources[0];
    throw InputError("{}: a constraint needs exactly one of code, parity_check and file",
                     place_of(sources.empty() ? table.node() : *sources[1]->value));
  }

  ConstraintCode read_code(const TomlTable::Entry& source, int degree) const {
    const toml::node& node = *source.value;
    if (source.key == "parity_check") {
      const BaseMatrix matrix = toml_matrix(node, source.key, 1);
      return at_place_of(node, [&] { return code_of_matrix(matrix); });
    }
    const std::string& text = toml_string(node, source.key);
    return at_place_of(node, [&] { return named_code(text, degree); });
  }

  static ConstraintCode with_distance(const ConstraintCode& code, const TomlTable& table) {
    const toml::node* node = table.find("minimum_distance");
    if (node == nullptr) return code;
    const auto distance = toml_integer(*node, "minimum_distance", 1, code.rank() + 1);
    ConstraintCode stated(code.name(), code.parity_check(), static_cast<int>(distance));
    at_place_of(*node, [&] { stated.bd_distance(); });
    return stated;
  }

  Ensemble& ensemble_;
  std::filesystem::path folder_;
  bool allows_labels_;
  std::map<int, ConstraintCode> codes_by_length_;  ///< Of the current table.
};

}  // namespace

Ensemble parse_ensemble(std::string_view text, const std::filesystem::path& path) {
  const std::vector<std::string> keys = {"name",      "description", "components",
                                         "punctured", "edges",       "columns",
                                         "w",         "fixed",       "constraint"};
  const toml::table root = parse_toml(text, path.string(), keys);
  if (const toml::node* task = find_key(root, "task")) {
    throw InputError("{}: this is a sweep, not an ensemble; give it to 'run'", place_of(*task));
  }
  const TomlTable file(root, keys);
  Ensemble ensemble = read_graph(file);
  ensemble.name = decoded_text(path.stem().string(), path.string());
  if (const toml::node* node = file.find("name")) ensemble.name = toml_string(*node, "name");
  if (const toml::node* node = file.find("description")) {
    ensemble.description = toml_string(*node, "description");
  }
  if (const toml::node* node = file.find("punctured")) {
    const std::vector<int> columns = index_list(*node, "punctured", ensemble.columns);
    at_place_of(*node, [&] { set_punctured(ensemble, columns); });
  }
  if (const toml::node* node = file.find("constraint")) {
    ConstraintReader(ensemble, path.parent_path(), file.find("edges") == nullptr).read(*node);
  }
  if (const toml::node* node = file.find("fixed"); node && toml_flag(*node, "fixed")) {
    at_place_of(*node, [&] { make_fixed(ensemble); });
  }
  return ensemble;
}

}  // namespace scgldpc
