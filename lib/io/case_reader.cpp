// Case files and scenario files. A scenario is a case file in which everything is optional, and
// in which an element with a known id changes that element.
#include <algorithm>
#include <cmath>
#include <unordered_set>

#include "lib/io/formats.hpp"
#include "lib/io/record.hpp"
#include "lib/network/fields.hpp"

namespace relight {
namespace {

constexpr double kUnset = std::numeric_limits<double>::quiet_NaN();

double droop_gain(double rating, double span, std::string_view key) {
  if (span <= 0) refuse("give {}: it has no default with this control and these limits", key);
  return rating / span;
}

void derive_defaults(auto&, const Network&) {}

// Gains are derived from the limits, so a fault in those must be named first.
void derive_defaults(Limits& limits, const Network&) { check_limits(limits); }

// A unit reaches its rating as the frequency or the voltage falls to its lower limit.
void derive_defaults(Generator& unit, const Network& network) {
  if (std::isnan(unit.p_max_kw)) unit.p_max_kw = unit.s_max_kva;
  if (std::isnan(unit.s_max_kva)) unit.s_max_kva = unit.p_max_kw;
  if (std::isnan(unit.s_max_kva)) refuse("give a rating, as s_max_kva or p_max_kw");
  if (std::isnan(unit.kp_kw_per_pu)) {
    const double span = (1 + unit.k_f) * (network.control.f_ref - network.limits.f_min);
    unit.kp_kw_per_pu = droop_gain(unit.p_max_kw, span, "kp_kw_per_pu");
  }
  if (std::isnan(unit.kq_kvar_per_pu)) {
    const double span = network.control.v_ref - network.limits.v_min;
    unit.kq_kvar_per_pu = droop_gain(unit.s_max_kva, span, "kq_kvar_per_pu");
  }
}

void derive_defaults(Sop& sop, const Network& network) {
  if (!std::isnan(sop.kq_kvar_per_pu)) return;
  const double span = (1 + std::max(sop.k_v, 0.0)) * (network.control.v_ref - network.limits.v_min);
  const double rating = std::max(std::min(sop.s_max_kva, sop.q_max_kvar), 0.0);
  sop.kq_kvar_per_pu = droop_gain(rating, span, "kq_kvar_per_pu");
}

struct CaseInProgress {
  Network& network;
  std::optional<IdIndex> buses;
};

// Reads one object into a new element, or over one that is there.
class FieldReader {
 public:
  FieldReader(Record& record, CaseInProgress& reading, bool is_new)
      : record_(record), reading_(reading), is_new_(is_new) {}

  void number(std::string_view key, auto& value, Range, Presence presence = {}) {
    if (is_new_ && presence == Presence::kRequired) record_.require(key);
    if (is_new_ && presence == Presence::kDerived) value = kUnset;
    record_.read(key, value);
  }

  void flag(std::string_view key, bool& value) { record_.read(key, value); }

  void bus(std::string_view key, int& index) {
    if (is_new_) record_.require(key);
    if (!reading_.buses) reading_.buses.emplace("bus", reading_.network.buses);
    record_.read_with(key, [&](const Json& id) { index = reading_.buses->at(id_from_json(id)); });
  }

  template <class Group>
  void group(std::string_view key, Group& fields) {
    record_.read_with(key, [&](const Json& json) { read_object(Record(json), fields, is_new_); });
  }

  template <class Group>
  void group(std::string_view key, std::optional<Group>& fields) {
    if (record_.find(key) != nullptr) group(key, fields ? *fields : fields.emplace());
  }

  template <class Element>
  void list(std::string_view key, std::string_view kind, std::vector<Element>& elements) {
    const Json* items = record_.find(key);
    // Without buses every element would fail, and hide the cause that Record::finish names.
    if (items == nullptr || (key != "buses" && reading_.network.buses.empty())) return;
    const IdIndex existing(kind, elements);
    std::unordered_set<std::string> ids;
    for (const Json& item : *within(key, [&] { return &items->items(); })) {
      const std::string id = within(fmt::format("{} number {}", kind, ids.size() + 1),
                                    [&] { return id_from_json(item.at("id")); });
      within(fmt::format("{} {}", kind, in_quotes(id)), [&] {
        if (!ids.insert(id).second) refuse("the id is repeated");
        const std::optional<int> index = existing.find(id);
        Element& element = index ? elements[*index] : elements.emplace_back();
        Record record(item);
        record.read("id", element.id);
        read_object(std::move(record), element, !index);
      });
    }
  }

 private:
  void read_object(Record record, auto& fields, bool is_new) {
    FieldReader reader(record, reading_, is_new);
    visit_fields(fields, reader);
    record.finish();
    derive_defaults(fields, reading_.network);
  }

  Record& record_;
  CaseInProgress& reading_;
  bool is_new_;
};

void read_network_fields(Record& record, Network& network, bool is_new) {
  record.read("name", network.name);
  record.find("description");
  CaseInProgress reading{network};
  FieldReader reader(record, reading, is_new);
  visit_fields(network, reader);
}

// A scenario's voltage limit is meant for every bus, whatever the network's file gave each.
void clear_bus_limits(const Json& limits, Network& network) {
  const bool has_min = limits.find("v_min") != nullptr;
  const bool has_max = limits.find("v_max") != nullptr;
  for (Bus& bus : network.buses) {
    if (has_min) bus.v_min.reset();
    if (has_max) bus.v_max.reset();
  }
}

}  // namespace

Network case_from_json(const Json& json) {
  Record record(json);
  record.read_header("relight-case");
  record.require("buses");
  Network network;
  read_network_fields(record, network, /*is_new=*/true);
  record.finish();
  return network;
}

void apply_scenario(const Json& json, Network& network) {
  Record record(json);
  record.read_header("relight-scenario");
  record.read_with("limits", [&](const Json& limits) { clear_bus_limits(limits, network); });
  const std::size_t buses = network.buses.size();
  read_network_fields(record, network, /*is_new=*/false);
  if (network.buses.size() > buses) refuse("unknown bus {}", in_quotes(network.buses[buses].id));
  record.read_with("priorities", [&](const Json& priorities) {
    const IdIndex index("bus", network.buses);
    for (const auto& member : priorities.members()) {
      network.buses[index.at(member.first)].priority = member.second.number();
    }
  });
  record.read_with("faults", [&](const Json& faults) {
    const IdIndex branches("branch", network.branches);
    for (const Json& fault : faults.items()) {
      if (const std::optional<int> branch = branches.find(id_from_json(fault))) {
        network.branches[*branch].faulted = true;
      } else {
        add_fault(network, id_from_json(fault));
      }
    }
  });
  record.finish();
}

}  // namespace relight
