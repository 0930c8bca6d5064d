#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "lib/io/json.hpp"

namespace relight::pandapower {

// One element: a row of a table. A cell that is null, or has no column, is absent.
class Row {
 public:
  using Columns = std::map<std::string, std::size_t, std::less<>>;

  Row(std::string_view table, std::string index, const Columns& columns, const Json::Array& cells)
      : table_(table), index_(std::move(index)), columns_(columns), cells_(cells) {}

  const std::string& index() const { return index_; }
  std::string id() const { return std::string(table_) + index_; }  // "line12"

  bool has_column(std::string_view column) const { return columns_.contains(column); }
  const Json* find(std::string_view column) const;
  std::optional<double> find_number(std::string_view column) const;
  double number(std::string_view column) const;
  double number(std::string_view column, double fallback) const;
  bool flag(std::string_view column, bool fallback) const;
  std::string text(std::string_view column) const;       // Empty if absent.
  std::string reference(std::string_view column) const;  // The index of another element.

  bool in_service() const { return flag("in_service", true); }

 private:
  std::string_view table_;
  std::string index_;
  const Columns& columns_;
  const Json::Array& cells_;
};

bool is_frame(const Json& json);

// Visits a pandas DataFrame's rows by rising index, and names the element in any InputError.
void each_row(std::string_view table, const Json& frame,
              const std::function<void(const Row&)>& visit);

// The same for a table of a network; a missing one has no rows.
void each_element(const Json& net, std::string_view table,
                  const std::function<void(const Row&)>& visit);

}  // namespace relight::pandapower
