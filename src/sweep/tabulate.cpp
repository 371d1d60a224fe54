#include "sweep/tabulate.h"

#include <algorithm>
#include <unordered_map>

#include "support/error.h"
#include "support/text.h"
#include "sweep/frame_plan.h"

namespace scgldpc {
namespace {

ColumnType column_type(OptionType type) {
  if (type == OptionType::real) return ColumnType::real;
  return type == OptionType::integer || type == OptionType::flag ? ColumnType::integer
                                                                 : ColumnType::text;
}

Table empty_table(const Analysis& analysis) {
  using enum ColumnType;
  Table table{analysis.name, analysis.summary};
  table.columns.emplace_back(Column{"ensemble", text, "the ensemble's name"});
  for (const Option& option : analysis.options) {
    table.columns.emplace_back(
        Column{option.name, column_type(option.type), option.help, option.minor});
  }
  table.parameter_columns = table.columns.size();
  for (const Column& column : analysis.columns) table.columns.emplace_back(column);
  table.columns.emplace_back(
      Column{"status", text, "ok, not converged, not applicable, failed or pending", true});
  table.columns.emplace_back(Column{"note", text, "why the status is not ok, or a remark"});
  table.columns.emplace_back(
      Column{"ensemble_id", text, "a hash of the ensemble's name and definition", true});
  for (const CurveLayout& layout : analysis.curves) {
    Table& curve = table.curves.emplace_back(Table{layout.name, layout.help});
    curve.columns.emplace_back(Column{"table_row", integer, "its row in the table, from 0"});
    for (const Column& column : layout.columns) curve.columns.emplace_back(column);
  }
  return table;
}

void append_curve(Table& table, std::size_t row, const Record& columns) {
  std::size_t length = table.rows();
  for (std::size_t i = 1; i < table.columns.size(); ++i) {
    TableColumn& column = table.columns[i];
    if (const Value* values = columns.find(column.layout.name)) column.append(values);
    length = std::max(length, column.size());
  }
  std::get<Integers>(table.columns.front().cells).resize(length, static_cast<std::int64_t>(row));
  for (TableColumn& column : table.columns) {
    while (column.size() < length) column.append(nullptr);
  }
}

void append_row(Table& table, const Entry& entry, const Record& parameters, const Row& row) {
  for (const Curve& curve : row.curves) {
    const auto found = std::ranges::find(table.curves, curve.name, &Table::name);
    if (found != table.curves.end()) append_curve(*found, table.rows(), curve.columns);
  }
  auto column = table.columns.begin();
  const auto append_text = [&](const Value& text) { (column++)->append(&text); };
  append_text(entry.point.ensemble->name);
  for (const Option& option : entry.point.analysis->options) {
    const Value* value = parameters.find(option.name);
    if (value == nullptr || *value != option.fallback) column->layout.minor = false;
    (column++)->append(value);
  }
  for (const Column& layout : entry.point.analysis->columns) {
    const Value* value = row.values.find(layout.name);
    (column++)->append(value);
  }
  if (row.status != Status::ok) column->layout.minor = false;
  append_text(std::string(status_name(row.status)));
  append_text(row.note);
  append_text(ensemble_id_text(entry.ensemble));
}

/// The row of points that differ in their seeds alone, from all the frames that they have so far.
Row sampled_row(const std::vector<const Entry*>& entries, Record& parameters) {
  std::optional<Record> total;
  std::vector<std::string> seeds;
  Budget budget;
  Status worst = Status::ok;
  std::string reason;
  for (const Entry* entry : entries) {
    budget.frames += Budget::of(entry->point).frames;
    if (entry->result.empty() && worst == Status::ok) worst = Status::pending;
    if (entry->failed()) std::tie(worst, reason) = std::pair(Status::failed, entry->result[0].note);
    if (entry->segments.empty()) continue;
    if (entries.size() > 1) seeds.push_back(value_text(*entry->point.parameters.find("seed")));
    if (total) {
      entry->point.analysis->sampler->add(*total, total_tally(*entry));
    } else {
      total = total_tally(*entry);
    }
  }
  Row row = total ? summarize_tally(entries.front()->point, *total) : Row{};
  if (worst != Status::ok) std::tie(row.status, row.note) = std::pair(worst, reason);
  if (entries.size() > 1) {
    parameters.set("seed", missing_integer);
    parameters.set("max_frames", budget.frames);
    row.add_note("seeds " + joined(seeds, " "));
  }
  return row;
}

/// Each group gives the rows of one point, or the one row of a point's several seeds.
std::vector<std::vector<const Entry*>> seed_groups(std::span<const Entry* const> entries,
                                                   bool pool_seeds) {
  std::vector<std::vector<const Entry*>> groups;
  std::unordered_map<PointId, std::size_t> by_point;
  for (const Entry* entry : entries) {
    std::size_t index = groups.size();
    if (pool_seeds && entry->point.analysis->sampler) {
      const PointId id =
          point_id(entry->point, entry->ensemble, {"seed", "max_frames", "max_failures"});
      index = by_point.try_emplace(id, index).first->second;
    }
    if (index == groups.size()) groups.emplace_back();
    groups[index].push_back(entry);
  }
  return groups;
}

/// Two ensembles of one name must be told apart at a glance.
void reveal_ids_of_namesakes(Table& table) {
  const Texts& names = std::get<Texts>(table.columns.front().cells);
  const Texts& ids = std::get<Texts>(table.columns.back().cells);
  std::unordered_map<std::string_view, std::string_view> id_of;
  for (std::size_t row = 0; row < names.size(); ++row) {
    if (id_of.try_emplace(names[row], ids[row]).first->second != ids[row]) {
      table.columns.back().layout.minor = false;
    }
  }
}

}  // namespace

std::vector<Table> tabulate(std::span<const Entry* const> entries, bool pool_seeds) {
  std::vector<Table> tables;
  for (const std::vector<const Entry*>& group : seed_groups(entries, pool_seeds)) {
    const Entry& entry = *group.front();
    const Analysis& analysis = *entry.point.analysis;
    auto table = std::ranges::find(tables, analysis.name, &Table::name);
    if (table == tables.end()) table = tables.insert(table, empty_table(analysis));
    if (group.size() == 1 && !entry.result.empty()) {
      for (const Row& row : entry.result) append_row(*table, entry, entry.point.parameters, row);
    } else if (analysis.sampler) {
      Record parameters = entry.point.parameters;
      const Row row = sampled_row(group, parameters);
      append_row(*table, entry, parameters, row);
    } else {
      append_row(*table, entry, entry.point.parameters, {.status = Status::pending});
    }
  }
  for (Table& table : tables) reveal_ids_of_namesakes(table);
  return tables;
}

}  // namespace scgldpc
