#include "lib/io/formats.hpp"
#include "lib/network/fields.hpp"

namespace relight {
namespace {

// The value of each optional field, in the order of visit_fields.
struct DefaultValues {
  void number(std::string_view, double value, Range, Presence = {}) { values.push_back(value); }
  void number(std::string_view, const std::optional<double>&, Range) {}
  void flag(std::string_view, bool value) { values.push_back(value ? 1 : 0); }
  void bus(std::string_view, int) {}
  void group(std::string_view, const auto&) {}

  std::vector<double> values;
};

// Writes an object's fields; given defaults, only those that differ from them.
class FieldWriter {
 public:
  FieldWriter(const Network& network, Json& object, std::span<const double> defaults = {})
      : network_(network), object_(object), defaults_(defaults) {}

  void number(std::string_view key, double value, Range, Presence presence = {}) {
    if (!is_next_default(value) || presence != Presence::kOptional) object_.add(key, value);
  }

  void number(std::string_view key, const std::optional<double>& value, Range) {
    if (value) object_.add(key, *value);
  }

  void flag(std::string_view key, bool value) {
    if (!is_next_default(value ? 1 : 0)) object_.add(key, value);
  }

  void bus(std::string_view key, int index) { object_.add(key, network_.buses[index].id); }

  template <class Group>
  void group(std::string_view key, const Group& fields) {
    Json object = Json::object();
    FieldWriter writer(network_, object);
    visit_fields(fields, writer);
    object_.add(key, std::move(object));
  }

  template <class Group>
  void group(std::string_view key, const std::optional<Group>& fields) {
    if (fields) group(key, *fields);
  }

  template <class Element>
  void list(std::string_view key, std::string_view, const std::vector<Element>& elements) {
    const Element blank;
    DefaultValues defaults;
    visit_fields(blank, defaults);
    Json items = Json::array();
    for (const Element& element : elements) {
      Json object = Json::object().add("id", element.id);
      FieldWriter writer(network_, object, defaults.values);
      visit_fields(element, writer);
      items.push(std::move(object));
    }
    object_.add(key, std::move(items));
  }

 private:
  bool is_next_default(double value) { return !defaults_.empty() && defaults_[next_++] == value; }

  const Network& network_;
  Json& object_;
  std::span<const double> defaults_;
  std::size_t next_ = 0;
};

}  // namespace

std::string case_json(const Network& network) {
  validate(network);
  Json json = Json::object().add("format", "relight-case").add("version", 1);
  json.add("name", network.name);
  FieldWriter writer(network, json);
  visit_fields(network, writer);
  return json.dump();
}

}  // namespace relight
