#pragma once

#include <concepts>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

namespace relight {

// A JSON value whose members keep their order. It confines nlohmann-json, which is slow to
// compile and whose ordered objects take quadratic time to fill, to json.cpp.
//
//   Json row = Json::object().add("id", bus.id).add("v", 1.02);
//   write_file(path, Json::object().add("rows", Json::array().push(row)).dump());
class Json {
 public:
  using Array = std::vector<Json>;
  using Object = std::vector<std::pair<std::string, Json>>;

  Json();  // null
  Json(bool value);
  Json(double value);  // Written as null unless finite.
  Json(std::string value);
  Json(const char* value);
  template <std::integral T>
  Json(T value) : Json(static_cast<double>(value)) {}
  template <class T>
  Json(const std::optional<T>& value) : Json(value ? Json(*value) : Json()) {}
  Json(const Json& other);
  Json(Json&& other) noexcept;
  Json& operator=(const Json& other);
  Json& operator=(Json&& other) noexcept;
  ~Json();

  static Json array();
  static Json object();
  // Throws an InputError with the line of a syntax error, or past the limits of lib/io/limits.hpp.
  static Json parse(std::string_view text);

  // Each appends, to an object and to an array; neither looks for a repeat.
  Json& add(std::string_view key, Json value) &;
  Json&& add(std::string_view key, Json value) &&;
  Json& push(Json value) &;
  Json&& push(Json value) &&;

  bool is_null() const { return std::holds_alternative<std::monostate>(value_); }
  bool is_bool() const { return std::holds_alternative<bool>(value_); }
  bool is_number() const { return std::holds_alternative<double>(value_); }
  bool is_string() const { return std::holds_alternative<std::string>(value_); }
  bool is_array() const { return std::holds_alternative<Array>(value_); }
  bool is_object() const { return std::holds_alternative<Object>(value_); }

  // Each throws an InputError if the value is of another kind.
  bool boolean() const;
  double number() const;
  const std::string& string() const;
  const Array& items() const;
  const Object& members() const;

  // By linear search. `find` gives null where `at` throws an InputError.
  const Json* find(std::string_view key) const;
  const Json& at(std::string_view key) const;

  // Indented, with each record of a list on a line of its own.
  std::string dump() const;
  std::string dump_line() const;

 private:
  template <class T>
  const T& get(std::string_view expected) const;

  std::variant<std::monostate, bool, double, std::string, Array, Object> value_;
};

}  // namespace relight
