#include "lib/io/pandapower/frame.hpp"

#include <algorithm>

#include "lib/io/record.hpp"

namespace relight::pandapower {
namespace {

// pandapower 2.0 wrote {column: {index: cell}}, where later versions write pandas' "split" form.
Json split_form(const Json& by_column) {
  Json columns = Json::array();
  Json index = Json::array();
  std::vector<Json> rows;
  for (const auto& [name, cells] : by_column.members()) {
    if (columns.items().empty()) {
      for (const auto& cell : cells.members()) index.push(cell.first);
      rows.assign(cells.members().size(), Json::array());
    }
    if (cells.members().size() != rows.size()) refuse("the columns differ in length");
    for (std::size_t i = 0; i < rows.size(); ++i) {
      if (cells.members()[i].first != index.items()[i].string()) refuse("the columns' rows differ");
      rows[i].push(cells.members()[i].second);
    }
    columns.push(name);
  }
  Json data = Json::array();
  for (Json& row : rows) data.push(std::move(row));
  Json split = Json::object().add("columns", std::move(columns));
  return std::move(split).add("index", std::move(index)).add("data", std::move(data));
}

}  // namespace

const Json* Row::find(std::string_view column) const {
  const auto found = columns_.find(column);
  return found == columns_.end() || cells_[found->second].is_null() ? nullptr
                                                                    : &cells_[found->second];
}

std::optional<double> Row::find_number(std::string_view column) const {
  const Json* cell = find(column);
  if (cell == nullptr) return std::nullopt;
  return within(column, [&] { return cell->number(); });
}

double Row::number(std::string_view column) const {
  if (const std::optional<double> value = find_number(column)) return *value;
  refuse("{} is missing", column);
}

double Row::number(std::string_view column, double fallback) const {
  return find_number(column).value_or(fallback);
}

bool Row::flag(std::string_view column, bool fallback) const {
  const Json* cell = find(column);
  if (cell == nullptr) return fallback;
  return cell->is_number() ? cell->number() != 0 : within(column, [&] { return cell->boolean(); });
}

std::string Row::text(std::string_view column) const {
  const Json* cell = find(column);
  return cell != nullptr && cell->is_string() ? cell->string() : "";
}

std::string Row::reference(std::string_view column) const {
  return Json(number(column)).dump_line();
}

bool is_frame(const Json& json) {
  const Json* kind = json.is_object() ? json.find("_class") : nullptr;
  return kind != nullptr && kind->is_string() && kind->string() == "DataFrame";
}

void each_row(std::string_view table, const Json& frame,
              const std::function<void(const Row&)>& visit) {
  Json split;
  Row::Columns columns;
  std::vector<std::pair<std::string, const Json::Array*>> rows;
  within(fmt::format("table {}", in_quotes(table)), [&] {
    const Json& content = frame.at("_object");
    split = content.is_string() ? Json::parse(content.string()) : content;
    if (split.find("data") == nullptr) split = split_form(split);
    const Json::Array& names = split.at("columns").items();
    const Json::Array& index = split.at("index").items();
    const Json::Array& data = split.at("data").items();
    if (index.size() != data.size()) refuse("the index and the rows differ in number");
    for (std::size_t i = 0; i < names.size(); ++i)
      columns.emplace(names[i].is_string() ? names[i].string() : "", i);
    for (std::size_t i = 0; i < data.size(); ++i) {
      if (data[i].items().size() != names.size()) refuse("row {} does not fit the columns", i + 1);
      rows.emplace_back(id_from_json(index[i]), &data[i].items());
    }
  });
  std::ranges::stable_sort(rows, {}, [](const auto& row) {
    return std::pair(row.first.size(), std::string_view(row.first));
  });
  for (const auto& row : rows) {
    within(fmt::format("{} {}", printable(table), printable(row.first)),
           [&] { visit(Row(table, row.first, columns, *row.second)); });
  }
}

void each_element(const Json& net, std::string_view table,
                  const std::function<void(const Row&)>& visit) {
  if (const Json* frame = net.find(table)) each_row(table, *frame, visit);
}

}  // namespace relight::pandapower
