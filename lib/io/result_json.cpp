#include "lib/io/result_json.hpp"

#include <array>
#include <numeric>

#include "lib/io/formats.hpp"
#include "lib/io/instances.hpp"
#include "lib/network/text.hpp"

namespace relight {
namespace {

// A file is the same wherever it is written, so its command has a stand-in for its name.
constexpr const char* kOwnFile = "RESULT.json";

std::string source_of(const Network& network) {
  const PinnedInstance* instance = find_instance(network.name);
  return instance != nullptr && instance->sha256 == case_sha256(network) ? network.name : kOwnFile;
}

Json result_header() {
  Json json = Json::object().add("format", "relight-result").add("version", 1);
  return std::move(json).add("relight_version", std::string(version()));
}

Json unserved_records(const Network& network, const Result& result) {
  Json records = Json::array();
  for (int i = 0; i < std::ssize(network.buses); ++i) {
    const Bus& bus = network.buses[i];
    if (std::string reason = unserved_reason(network, result, i); !reason.empty()) {
      records.push(
          Json::object().add("bus", bus.id).add("p_kw", bus.p_kw).add("reason", std::move(reason)));
    }
  }
  return records;
}

Json violation_records(const State& state) {
  Json records = Json::array();
  for (const Violation& violation : state.violations) {
    Json record = Json::object().add("element", violation.element);
    record.add("quantity", violation.quantity);
    if (!violation.unit.empty()) {
      record.add("value", violation.value).add("limit", violation.limit);
      record.add("unit", violation.unit);
    }
    records.push(std::move(record));
  }
  return records;
}

Json stage_records(const Result& result) {
  Json stages = Json::array();
  for (const Stage& stage : result.stages) {
    Json record = Json::object().add("name", stage.name).add("objective", stage.objective);
    record.add("bound", stage.bound)
        .add("gap", stage.gap)
        .add("nodes", stage.nodes)
        .add("probes", stage.probes)
        .add("work", stage.work);
    record.add("rounds", stage.rounds).add("seconds", stage.seconds).add("ending", stage.ending);
    stages.push(std::move(record));
  }
  return stages;
}

Json history_records(const Result& result) {
  Json history = Json::array();
  for (const Progress& moment : result.history) {
    Json record = Json::object().add("stage", moment.stage).add("seconds", moment.seconds);
    record.add("nodes", moment.nodes).add("objective", moment.objective).add("bound", moment.bound);
    history.push(std::move(record));
  }
  return history;
}

Json option_record(const Result& result) {
  Json options = Json::object();
  for (const auto& [name, value] : result.options) options.add(name, value);
  return options;
}

void add_outcome(Json& json, const Network& network, const Result& result) {
  const State& state = result.state;
  json.add("case", network.name).add("case_sha256", case_sha256(network));
  json.add("topology", topology_name(network.topology));
  json.add("notes", notes_to_json(network));
  json.add("restored_kw", state.solved ? state.restored_kw : Json());
  json.add("loss_kw", state.solved ? state.loss_kw : Json());
  json.add("valid", state.valid).add("violations", violation_records(state));
  json.add("plan", result.plan.served.empty() ? Json() : plan_to_json(result.plan, network));
}

void add_details(Json& json, const Network& network, const Result& result) {
  const State& state = result.state;
  if (!state.solved) return;
  if (state.valid) json.add("switching", switching_to_json(network, result.plan, state));
  json.add("unserved", unserved_records(network, result));
  add_state(json, network, result.plan, state);
}

}  // namespace

std::string_view version() { return RELIGHT_VERSION; }

std::string_view to_string(Status status) {
  return std::array{"optimal", "feasible", "infeasible", "unbounded", "unknown"}.at(
      static_cast<int>(status));
}

bool has_plan(const Result& result) {
  return result.status == Status::kOptimal || result.status == Status::kFeasible;
}

std::string unserved_reason(const Network& network, const Result& result, int bus) {
  const Supply supply = result.state.buses[bus].supply;
  if (!network.buses[bus].has_load() || supply == Supply::kServed) return "";
  if (!result.unserved_reasons.empty() && !result.unserved_reasons[bus].empty()) {
    return result.unserved_reasons[bus];
  }
  if (supply == Supply::kFaulted) return "no switch separates it from a fault";
  if (supply == Supply::kNoSource) return "no unfaulted path to a source";
  if (supply == Supply::kSwitchedOff) return "cut off by open switches";
  return supply == Supply::kBlackedOut ? "its part is left dead" : "shed";
}

Json result_summary(Status status, std::optional<double> objective, std::optional<double> bound,
                    std::optional<double> gap, double seconds) {
  Json json = result_header().add("status", std::string(to_string(status)));
  json.add("objective", objective).add("bound", bound).add("gap", gap).add("seconds", seconds);
  return json;
}

Json brief_result_to_json(const Network& network, const Result& result, const CaseWords& input) {
  Json json =
      result_summary(result.status, result.objective, result.bound, result.gap, result.seconds);
  add_outcome(json, network, result);
  json.add("stages", stage_records(result)).add("options", option_record(result));
  json.add("warnings", list_to_json(result.warnings));
  if (!result.repeat.command.empty()) json.add("repeat", repeat_to_json(result.repeat, input));
  return json;
}

Json result_to_json(const Network& network, const Result& result) {
  Json json = brief_result_to_json(network, result, {source_of(network)});
  add_details(json, network, result);
  json.add("history", history_records(result));
  return std::move(json).add("network", case_to_json(network, kCaseVersion));
}

Json flow_to_json(const Network& network, const Plan& plan, const State& state) {
  Json json = result_header().add("objective", state.solved ? state.objective : Json());
  const Result result{.plan = plan, .state = state};
  add_outcome(json, network, result);
  json.add("repeat", repeat_to_json({.command = "flow"}, {kOwnFile, "--plan", kOwnFile}));
  add_details(json, network, result);
  return std::move(json).add("network", case_to_json(network, kCaseVersion));
}

const Json* result_within(const Json& file) {
  if (!file.is_object()) return nullptr;
  const Json* format = file.find("format");
  if (format != nullptr && format->is_string() && format->string() == "relight-result")
    return &file;
  const Json* inner = file.find("result");
  return inner == nullptr ? nullptr : result_within(*inner);
}

Network case_held_by(const Json& result) {
  const Json* held = result.find("network");
  if (held == nullptr) refuse(R"(the format is "relight-result", and this result holds no case)");
  Network network = within("network", [&] {
    Network read = case_from_json(*held);
    validate(read);
    return read;
  });
  if (const Json* notes = result.find("notes")) {
    within("notes", [&] {
      for (const Json& note : notes->items()) network.notes.push_back(note.string());
    });
  }
  return network;
}

double rated_kw(const Network& network) {
  return std::accumulate(network.buses.begin(), network.buses.end(), 0.0,
                         [](double sum, const Bus& bus) { return sum + bus.p_kw; });
}

std::string result_json(const Network& network, const Result& result) {
  return result_to_json(network, result).dump();
}

}  // namespace relight
