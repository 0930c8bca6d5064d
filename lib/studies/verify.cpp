// The file is written again from its case and its plan, and the two are compared field by field.
// So a field that results gain is checked with no change here. What a search claims beyond that,
// its status, bound and gap, is held against the plan.
#include "lib/studies/verify.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <set>

#include "lib/io/files.hpp"
#include "lib/io/instances.hpp"
#include "lib/io/result_json.hpp"
#include "lib/network/text.hpp"
#include "lib/problems/run/banks.hpp"
#include "lib/problems/run/run.hpp"
#include "lib/tuning/reconfiguration.hpp"
#include "lib/tuning/restoration.hpp"
#include "lib/tuning/verification.hpp"

namespace relight {
namespace {

using tuning::verification::kFlowTolerance;
using tuning::verification::kRounding;

void add_once(std::vector<std::string>& list, std::string text) {
  if (std::ranges::count(list, text) == 0) list.push_back(std::move(text));
}

// Null if the member is absent or null.
const Json* stated(const Json& object, std::string_view key) {
  const Json* value = object.is_object() ? object.find(key) : nullptr;
  return value != nullptr && !value->is_null() ? value : nullptr;
}

std::string text_of(const Json& object, std::string_view key) {
  const Json* value = stated(object, key);
  return value == nullptr ? "" : within(key, [&] { return value->string(); });
}

std::optional<double> number_of(const Json& object, std::string_view key) {
  const Json* value = stated(object, key);
  if (value == nullptr) return std::nullopt;
  return within(key, [&] { return value->number(); });
}

// A result's options are all text.
std::optional<double> option_of(const Json& result, std::string_view name) {
  const Json* options = stated(result, "options");
  const std::string text = options == nullptr ? "" : text_of(*options, name);
  if (text.empty() || text == "none") return std::nullopt;
  return within(fmt::format("options: {}", name), [&] { return Json::parse(text).number(); });
}

bool is_a_failed_job(const Json& result) {
  const auto is_stated = [&](const char* key) { return stated(result, key) != nullptr; };
  return is_stated("error") && text_of(result, "status") == "unknown" &&
         std::ranges::none_of(std::array{"plan", "objective", "bound", "gap"}, is_stated);
}

bool is_of_release_0_1(const Json& result) {
  return text_of(result, "relight_version").starts_with("0.1.");
}

// Older results do not say, but their stages tell.
bool is_reconfiguration(const Json& result) {
  if (const Json* repeat = stated(result, "repeat"))
    return text_of(*repeat, "function") == "reconfigure";
  const Json* stages = stated(result, "stages");
  return stages != nullptr && std::ranges::any_of(stages->items(), [](const Json& stage) {
           return text_of(stage, "name") == "proof";
         });
}

std::string shown(const Json& value) {
  if (value.is_array()) return fmt::format("a list of {}", value.items().size());
  return printable(value.dump_line(), tuning::verification::kMaxShownBytes);
}

// The claims of one result about one network.
class ResultCheck {
 public:
  ResultCheck(const Json& result, const Network& network, std::string place, Verification& outcome)
      : result_(result),
        network_(network),
        place_(std::move(place)),
        outcome_(outcome),
        minimises_(is_reconfiguration(result)) {}

  void run(bool knows_name) {
    if (!run_flow()) return;
    Json found = flow_to_json(network_, plan_, state_);
    found.add("rated_kw", rated_kw(network_));
    std::set<std::string_view> seen;
    for (const auto& [key, value] : result_.members()) {
      if (!seen.insert(key).second) refuse("the field {} is repeated", in_quotes(key));
      constexpr std::array kInputs{"format", "version", "network", "plan", "faults", "case_file"};
      constexpr std::array kOfSearch{"status", "bound", "gap"};
      if (std::ranges::count(kInputs, key) + std::ranges::count(kOfSearch, key) > 0) continue;
      if (key == "objective") {
        compare(key, value, objective());
      } else if (is_beyond_a_flow(key) || (key == "case" && !knows_name)) {
        add_once(outcome_.unchecked, key);
      } else if (const Json* again = found.find(key)) {
        compare(key, value, *again);
      } else if (is_of_a_state(key)) {
        require(false, key, shown(value), "none, for this plan");
      } else {
        add_once(outcome_.unchecked, printable(key));
      }
    }
    check_status();
    check_bound();
    if (!state_.valid) return;
    check_switching_limit();
    if (minimises_) check_is_a_reconfiguration();
  }

 private:
  void require(bool holds, const std::string& claim, std::string said, std::string found) {
    ++outcome_.checked;
    if (!holds) outcome_.failures.push_back({place_ + claim, std::move(said), std::move(found)});
  }

  // False if the plan is none of this network.
  bool run_flow() {
    const Json& plan = result_.at("plan");
    if (plan.is_null()) return true;
    // A reconfiguration feeds every bus that it can, whatever the case's rule.
    Network ruled = network_;
    if (minimises_) ruled.topology = TopologyRule::kWhole;
    try {
      plan_ = plan_from_json(plan, network_);
      state_ = flow(ruled, plan_);
    } catch (const InputError& error) {
      require(false, "plan", "a plan for this case", error.what());
      return false;
    }
    return true;
  }

  std::optional<double> objective() const {
    if (!state_.solved) return std::nullopt;
    return minimises_ ? state_.loss_kw : state_.objective;
  }

  // Release 0.1 listed fewer steps.
  bool is_beyond_a_flow(std::string_view key) const {
    return key == "relight_version" || key == "notes" || key == "repeat" ||
           (key == "switching" && is_of_release_0_1(result_));
  }

  static bool is_of_a_state(std::string_view key) {
    constexpr std::array kKeys{"switching", "unserved",    "buses",      "branches", "generators",
                               "sops",      "substations", "injections", "islands"};
    return std::ranges::count(kKeys, key) > 0;
  }

  // A member that the file leaves out is no claim.
  void compare(const std::string& claim, const Json& said, const Json& found,
               double tolerance = kFlowTolerance) {
    if (said.is_object() && found.is_object()) {
      for (const auto& [key, value] : said.members()) {
        if (key == "reason") {
          add_once(outcome_.unchecked, "the reasons in unserved");
        } else {
          const Json* again = found.find(key);
          compare(claim + '.' + printable(key), value, again == nullptr ? Json() : *again);
        }
      }
    } else if (said.is_array() && found.is_array() && said.items().size() == found.items().size()) {
      for (std::size_t i = 0; i < said.items().size(); ++i) {
        const Json* id = stated(found.items()[i], "id");
        compare(fmt::format("{}[{}]", claim, id == nullptr ? std::to_string(i) : shown(*id)),
                said.items()[i], found.items()[i]);
      }
    } else if (said.is_number() && found.is_number() && std::isfinite(found.number())) {
      const double allowed = tolerance * std::max(1.0, std::abs(found.number()));
      require(std::abs(said.number() - found.number()) <= allowed, claim, shown(said),
              shown(found));
    } else {
      require(said.dump_line() == found.dump_line(), claim, shown(said), shown(found));
    }
  }

  std::string verdict_on_plan() const {
    if (plan_.served.empty()) return "no plan";
    if (state_.valid) return "a valid plan";
    const Violation& first = state_.violations.at(0);
    return fmt::format("an invalid plan: {}: {}", printable(first.element), first.quantity);
  }

  void check_status() {
    const std::string status = text_of(result_, "status");
    if (status.empty()) return;
    const bool has_plan = status == "optimal" || status == "feasible";
    const bool has_none = status == "infeasible" || status == "unbounded" || status == "unknown";
    require(has_plan ? state_.valid : has_none && plan_.served.empty(), "status", printable(status),
            verdict_on_plan());
    if (status == "infeasible") add_once(outcome_.unchecked, "that no plan exists");
    if (status == "optimal" && state_.valid) check_is_optimal();
  }

  // As Run::finish decides it.
  void check_is_optimal() {
    const std::optional<double> bound = number_of(result_, "bound");
    if (!bound) return require(false, "status", "optimal", "no bound");
    double scale = network_.objective.voltage_weight + tuning::powerflow::kLeastObjectiveScale;
    for (const Bus& bus : network_.buses)
      scale += network_.objective.load_weight * bus.priority * bus.p_kw / 1000;
    const double closed = minimises_ ? tuning::reconfiguration::kAbsoluteGapKw
                                     : tuning::restoration::kAbsoluteGap * scale;
    const double gap = option_of(result_, "gap").value_or(SolveOptions().gap);
    const double size = std::abs(*objective());
    const double distance = std::abs(*bound - *objective());
    require(distance <= std::max(closed, gap * size) + kRounding * std::max(1.0, size), "status",
            "optimal", fmt::format("the bound is {:.3g} away, past the gap of {}", distance, gap));
    add_once(outcome_.notes,
             fmt::format("Optimal means within a gap of {} of the file's own bound.", gap));
  }

  void check_bound() {
    const std::optional<double> bound = number_of(result_, "bound");
    if (const Json* gap = result_.find("gap")) {
      const Json* claimed = stated(result_, "objective");
      const bool has_number = claimed != nullptr && claimed->is_number();
      compare("gap", *gap, relative_gap(has_number ? claimed->number() : objective(), bound),
              kRounding);
    }
    if (!bound) return;
    if (!state_.valid) return add_once(outcome_.unchecked, "a bound with no valid plan");
    const double excess = minimises_ ? *bound - *objective() : *objective() - *bound;
    require(excess <= kRounding * std::max(1.0, std::abs(*bound)), "bound", shown(*bound),
            fmt::format("the plan's own {} is {}", minimises_ ? "loss" : "objective",
                        shown(objective())));
    add_once(outcome_.notes,
             "The bound is checked only against this plan. That no other plan beats it is the "
             "search's claim, and is not verified here.");
  }

  void check_switching_limit() {
    const std::optional<double> most = option_of(result_, "max_switching");
    if (!most) return;
    const int operations = count_operations(network_, plan_);
    require(operations <= *most, "options.max_switching", shown(*most),
            fmt::format("{} operations", operations));
  }

  void check_is_a_reconfiguration() {
    int dropped = 0;
    for (std::size_t bus = 0; bus < network_.buses.size(); ++bus) {
      const Supply supply = state_.buses[bus].supply;
      const bool is_cut_off = supply == Supply::kNoSource || supply == Supply::kFaulted;
      dropped += network_.buses[bus].has_load() && supply != Supply::kServed && !is_cut_off ? 1 : 0;
    }
    require(dropped == 0, "plan", "a reconfiguration", fmt::format("{} loads dropped", dropped));
    const Plan normal = normal_plan(network_);
    require(plan_.generators == normal.generators && plan_.sops == normal.sops, "plan",
            "a reconfiguration", "a set point that is not 0");
  }

  const Json& result_;
  const Network& network_;
  std::string place_;
  Verification& outcome_;
  bool minimises_;
  Plan plan_;
  State state_;
};

// Finds each result's case.
class Verifier {
 public:
  Verifier(const std::filesystem::path& folder, const SuppliedCase& supplied)
      : folder_(folder), supplied_(supplied) {}

  void check(const Json& file, const std::string& place) {
    const Json* result = result_within(file);
    if (result != nullptr && is_a_failed_job(*result))
      return add_once(outcome.notes, "A job that ended in an error claims nothing.");
    if (result == nullptr || result->find("plan") == nullptr)
      refuse("this is not a result of solve, reconfigure, flow, tightness, batch or compare");
    if (number_of(*result, "version").value_or(1) != 1)
      refuse("this Relight reads only version 1 of the result format");
    if (result != &file) add_once(outcome.unchecked, "the study around the result");
    const Network network = case_of(*result);
    note_which_case(network, text_of(*result, "case_sha256"));
    ResultCheck(*result, network, place, outcome).run(/*knows_name=*/!supplied_);
  }

  Verification outcome;

 private:
  void note_which_case(const Network& network, const std::string& stated_hash) {
    const std::string hash = case_sha256(network);
    if (stated_hash.empty()) {
      add_once(outcome.unchecked, "that this is the case of the run, for want of case_sha256");
    } else if (stated_hash != hash) {
      add_once(outcome.notes, "This is not the case of the run, so other claims may fail with it.");
    }
    if (const PinnedInstance* instance = find_instance(network.name)) {
      add_once(outcome.notes,
               fmt::format(fmt::runtime(hash == instance->sha256
                                            ? "The case is the library's {}."
                                            : "The case is not the library's {}, but a variation."),
                           network.name));
    }
  }

  Network case_of(const Json& result) {
    if (!supplied_ && stated(result, "network") != nullptr) return case_held_by(result);
    Network network = base_case(result);
    if (const Json* faults = stated(result, "faults")) {
      for (const Json& id : faults->items()) add_fault(network, id.string());
      if (const std::string rule = text_of(result, "topology"); !rule.empty())
        network.topology = topology_named(rule);
    }
    return network;
  }

  // A batch has many lines for each, so it is read once.
  const Network& base_case(const Json& result) {
    const Reading reading = is_of_release_0_1(result) ? Reading::kRelease01 : Reading::kCurrent;
    const std::string file = supplied_ ? "" : text_of(result, "case_file");
    if (!supplied_ && file.empty())
      refuse(
          "this result holds no case; give the case too, with the faults and scenario of its run");
    const std::pair key{file, reading};
    if (!cases_.contains(key))
      cases_[key] = supplied_ ? supplied_(reading) : read_case(folder_ / file);
    return cases_[key];
  }

  const std::filesystem::path& folder_;
  const SuppliedCase& supplied_;
  std::map<std::pair<std::string, Reading>, Network> cases_;
};

std::optional<Json> parsed(std::string_view line) {
  try {
    return Json::parse(line);
  } catch (const InputError&) {
    return std::nullopt;
  }
}

// A batch's or a comparison's, with a job on each line.
bool is_journal(std::string_view text) {
  text = trimmed(text);
  const std::optional<Json> first = parsed(text.substr(0, text.find('\n')));
  return first && stated(*first, "job") != nullptr;
}

}  // namespace

Verification verify(std::string_view text, const std::filesystem::path& folder,
                    const SuppliedCase& supplied) {
  Verifier verifier(folder, supplied);
  if (!is_journal(text)) {
    verifier.check(Json::parse(text), "");
    return std::move(verifier.outcome);
  }
  for (int number = 1; !text.empty(); ++number) {
    const std::string_view line = text.substr(0, text.find('\n'));
    const bool has_end = line.size() < text.size();
    text.remove_prefix(line.size() + (has_end ? 1 : 0));
    if (trimmed(line).empty()) continue;
    const std::string place = fmt::format("line {}", number);
    if (has_end || parsed(line)) {
      within(place, [&] { verifier.check(Json::parse(line), place + ": "); });
    } else {
      verifier.outcome.unchecked.push_back(place + ", which was cut short");
    }
  }
  return std::move(verifier.outcome);
}

Verification verify_file(const std::string& path, const SuppliedCase& supplied) {
  return within(path, [&] {
    return verify(read_text(path), std::filesystem::path(path).parent_path(), supplied);
  });
}

Json verification_to_json(const Verification& verification) {
  Json failures = Json::array();
  for (const auto& [claim, said, found] : verification.failures)
    failures.push(Json::object().add("claim", claim).add("stated", said).add("found", found));
  Json json = Json::object().add("format", "relight-verification").add("version", 1);
  json.add("holds", verification.failures.empty()).add("checked", verification.checked);
  json.add("failures", std::move(failures)).add("unchecked", list_to_json(verification.unchecked));
  return std::move(json).add("notes", list_to_json(verification.notes));
}

}  // namespace relight
