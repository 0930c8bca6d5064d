#include "lib/studies/verify.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "lib/io/result_json.hpp"
#include "relight/generate.hpp"
#include "relight/reconfigure.hpp"
#include "tests/cli/program.hpp"

namespace relight::testing {
namespace {

const std::string kReleasedFiles = RELIGHT_SOURCE_DIR "/tests/released/0.1/files/";

// A copy, with `edit(path, value)` in place of each value that is no list or object.
Json with_each_value(const Json& json, const std::string& path, const auto& edit) {
  if (!json.is_array() && !json.is_object()) return edit(path, json);
  Json copy = json.is_array() ? Json::array() : Json::object();
  if (json.is_array()) {
    for (const Json& item : json.items())
      copy.push(with_each_value(item, path + '/' + std::to_string(copy.items().size()), edit));
  } else {
    for (const auto& [key, member] : json.members())
      copy.add(key, with_each_value(member, std::string(path).append("/").append(key), edit));
  }
  return copy;
}

Json edited(const Json& json, const std::string& path, const Json& value) {
  return with_each_value(
      json, "", [&](const std::string& at, const Json& old) { return at == path ? value : old; });
}

std::set<std::string> failed_claims(const Json& result) {
  std::set<std::string> claims;
  for (const auto& failure : verify(result.dump(), "").failures) claims.insert(failure.claim);
  return claims;
}

bool is_accepted(const Json& result) {
  try {
    return failed_claims(result).empty();
  } catch (const InputError&) {
    return false;
  }
}

// Of the fields whose numbers or flags can be edited with no complaint.
std::set<std::string> unguarded_fields(const Json& result) {
  std::set<std::string> fields;
  with_each_value(result, "", [&](const std::string& path, const Json& value) {
    if (!value.is_number() && !value.is_bool()) return value;
    const Json other = value.is_bool()
                           ? Json(!value.boolean())
                           : Json(value.number() + 1e-4 * (1 + std::abs(value.number())));
    if (is_accepted(edited(result, path, other)))
      fields.insert(path.substr(1, path.find('/', 1) - 1));
    return value;
  });
  return fields;
}

const Json& restoration() {
  static const Json result = [] {
    const Network network = generate({.buses = 8, .seed = 1, .topology = TopologyRule::kWhole});
    return result_to_json(network,
                          solve(network, {.method = Method::kGlobal, .threads = 1, .effort = 0.1}));
  }();
  return result;
}

const Json& reconfiguration() {
  static const Json result = [] {
    const Network network = generate({.buses = 8, .seed = 2, .faults = 0, .grid_fed = true});
    return result_to_json(network, reconfigure(network, {.threads = 1, .max_switching = 2}));
  }();
  return result;
}

TEST(SlowVerify, NoticesAnEditToAnyNumberButThoseItSaysItCannotCheck) {
  const std::set<std::string> of_the_search{"history", "repeat", "seconds", "stages"};
  for (const Json& result : {restoration(), reconfiguration()}) {
    ASSERT_TRUE(is_accepted(result));
    EXPECT_EQ(unguarded_fields(result), of_the_search);
    const std::vector<std::string> unchecked = verify(result.dump(), "").unchecked;
    for (const std::string& field : of_the_search)
      EXPECT_EQ(std::ranges::count(unchecked, field), 1);
  }
}

TEST(Verify, NamesTheClaimThatFails) {
  using Claims = std::set<std::string>;
  const Json& result = restoration();
  ASSERT_EQ(result.at("status").string(), "optimal");
  EXPECT_EQ(failed_claims(result), Claims{});
  EXPECT_EQ(failed_claims(edited(result, "/buses/3/v", 1.2)), Claims{R"(buses["4"].v)"});
  EXPECT_TRUE(failed_claims(edited(result, "/objective", 9.0)).contains("objective"));
  EXPECT_EQ(failed_claims(edited(result, "/plan/closed/0", "nowhere")), Claims{"plan"});
  EXPECT_TRUE(failed_claims(edited(result, "/plan/served/0", "1")).contains("restored_kw"));
  EXPECT_EQ(failed_claims(edited(result, "/status", "infeasible")), Claims{"status"});
  EXPECT_EQ(failed_claims(edited(result, "/network/buses/0/position/x", 0.5)),
            Claims{"case_sha256"});
}

TEST(Verify, AnErrorExcusesOnlyAJobThatClaimsNothing) {
  const Json failed = result_summary(Status::kUnknown, {}, {}, {}, 0).add("error", "no memory");
  EXPECT_TRUE(is_accepted(failed));
  EXPECT_FALSE(is_accepted(edited(failed, "/objective", 9.0)));
  EXPECT_FALSE(is_accepted(edited(restoration(), "/objective", 9.0).add("error", "no memory")));
}

TEST(Verify, ReadsAJournalHoweverItWasRewrittenOrCutShort) {
  const std::string line = Json(restoration()).add("job", "last, not first").dump_line() + '\n';
  const Verification verdict = verify('\n' + line + line + line.substr(0, 100), "");
  EXPECT_TRUE(verdict.failures.empty());
  EXPECT_EQ(verdict.checked, 2 * verify(restoration().dump(), "").checked);
  EXPECT_EQ(verdict.unchecked.back(), "line 4, which was cut short");
  EXPECT_THROW(verify(line + line.substr(0, 100) + '\n' + line, ""), InputError);
}

TEST(Verify, SaysWhenNothingTiesAResultToItsCase) {
  const Verification verdict = verify(edited(restoration(), "/case_sha256", Json()).dump(), "");
  EXPECT_TRUE(contains(verdict.unchecked.at(0), "for want of case_sha256"));
}

// The gap is edited to match, so that only the bound itself is in question.
std::set<std::string> failures_with_bound(const Json& result, double factor) {
  const Json moved = edited(result, "/bound", factor * result.at("objective").number());
  return failed_claims(edited(moved, "/gap", std::abs(factor - 1)));
}

TEST(Verify, HoldsABoundToItsOwnSideOfThePlan) {
  using Claims = std::set<std::string>;
  EXPECT_EQ(failures_with_bound(restoration(), 1 - 1e-6), Claims{"bound"});
  EXPECT_EQ(failures_with_bound(restoration(), 1 + 1e-6), Claims{});
  EXPECT_EQ(failures_with_bound(restoration(), 1.01), Claims{"status"});
  EXPECT_EQ(failures_with_bound(reconfiguration(), 1 + 1e-6), Claims{"bound"});
  EXPECT_EQ(failures_with_bound(reconfiguration(), 1 - 1e-6), Claims{});
}

TEST(Verify, RejectsATrueFlowThatIsNoAnswer) {
  const auto result_of = [](const Network& network, const Plan& plan, Result result) {
    result.status = Status::kFeasible;
    result.plan = plan;
    result.state = flow(network, plan);
    result.objective =
        result.repeat.command == "solve" ? result.state.objective : result.state.loss_kw;
    return result_to_json(network, result);
  };
  using Claims = std::set<std::string>;
  const Network overloaded = generate({.buses = 8, .faults = 0, .load_rate = 2});
  EXPECT_EQ(failed_claims(result_of(overloaded, normal_plan(overloaded), {.repeat = {"solve"}})),
            Claims{"status"});

  const Network fed = generate({.buses = 8, .faults = 0, .grid_fed = true});
  Plan shedding = normal_plan(fed);
  shedding.served.back() = false;
  EXPECT_EQ(failed_claims(result_of(fed, shedding, {.repeat = {"reconfigure"}})), Claims{"plan"});

  Plan opening = normal_plan(fed);
  opening.closed[0] = false;
  const Result limited{.options = {{"max_switching", "0"}}, .repeat = {"solve"}};
  EXPECT_EQ(failed_claims(result_of(fed, opening, limited)), Claims{"options.max_switching"});
}

TEST(Repeat, SaysWhyARunMayNotRepeatExactly) {
  const Network network = generate({.buses = 4});
  const auto caveats = [&](SolveOptions options) {
    options.effort = 0.01;
    return list_to_json(solve(network, options).repeat.caveats).dump_line();
  };
  EXPECT_EQ(caveats({}), "[]");
  EXPECT_TRUE(contains(caveats({.time_limit = 100}), "time limit"));
  EXPECT_TRUE(contains(caveats({.should_stop = [] { return true; }}), "interrupted"));
  const auto plugins = std::make_shared<Plugins>();
  plugins->rules.add({"mine", "", plugins->rules.entries()[0].make});
  EXPECT_EQ(caveats({.plugins = plugins}), "[]");
  EXPECT_TRUE(contains(caveats({.strategy = {.branching = "mine"}, .plugins = plugins}), "mine"));
}

class VerifyCommand : public Program {
 protected:
  // Runs a result's own command.
  Json repeated(const Json& result, const std::string& place = ".") const {
    const std::string arguments = result.at("repeat").at("command").string().substr(8);
    return relight(arguments + " --json -", "cd " + place + " &&").json();
  }

  static void expect_same_run(const Json& first, const Json& second) {
    for (const char* key : {"case_sha256", "plan", "objective", "bound", "options"})
      EXPECT_EQ(first.at(key).dump(), second.at(key).dump()) << key;
  }
};

TEST_F(VerifyCommand, AResultAloneRepeatsItsRun) {
  for (const char* run :
       {"solve case.json --fault L3 --topology whole --method misocp --no-polish --seed 4 "
        "--effort 0.05 --max-switching 4 --disable diving --enable loss-cuts",
        "reconfigure case.json --gap 1e-3"}) {
    relight("generate --buses 12 --faults 0 --grid-fed -o case.json");
    ASSERT_EQ(relight(std::string(run) + " --json RESULT.json; rm case.json").status, 0);
    const Json result = Json::parse(read_text(folder / "RESULT.json"));
    EXPECT_TRUE(result.at("repeat").at("exact").boolean());
    expect_same_run(result, repeated(result));
  }
}

TEST(Repeat, NamesAnInstanceOnlyIfItIsUnchangedAndQuotesForTheShell) {
  const auto command = [](const Network& network) {
    const Result result{.repeat = {"solve", {{"branching", "Ann's rule"}}}};
    return result_to_json(network, result).at("repeat").at("command").string();
  };
  EXPECT_EQ(command(read_case("ieee33-case1")),
            R"(relight solve ieee33-case1 --branching 'Ann'\''s rule')");
  EXPECT_TRUE(
      contains(command(read_case("ieee33-case1", {.faults = {"S8"}})), "solve RESULT.json"));
}

TEST_F(VerifyCommand, ABatchKeepsItsCaseOnceAndEachLineHolds) {
  relight("generate --buses 9 -o case.json");
  folder.put("grid.json", R"({"cases": "case.json", "fault_sets": [["L2"], ["L4"]],
                              "options": {"topology": "whole", "effort": 0.02}})");
  ASSERT_EQ(relight("batch --manifest grid.json -o out; rm case.json").status, 0);
  const std::string lines = read_text(folder / "out/results.jsonl");
  EXPECT_FALSE(contains(lines, "r_ohm"));
  EXPECT_EQ(relight("verify out/results.jsonl").status, 0);
  const Json first = Json::parse(lines.substr(0, lines.find('\n')));
  expect_same_run(first, repeated(first, "out"));
  folder.put("out/results.jsonl", lines + edited(first, "/loss_kw", 99.0).dump_line());
  EXPECT_TRUE(contains(relight("verify out/results.jsonl").out, "line 3: loss_kw"));
}

TEST_F(VerifyCommand, GivesItsVerdictByItsStatus) {
  folder.put("good.json", restoration().dump());
  const Outcome good = relight("verify good.json");
  EXPECT_EQ(good.status, 0);
  EXPECT_TRUE(contains(good.out, "The bound is checked only against this plan"));
  folder.put("edited.json", edited(restoration(), "/restored_kw", 1234.5).dump());
  const Outcome bad = relight("verify edited.json");
  EXPECT_EQ(bad.status, 1);
  EXPECT_TRUE(contains(bad.out, "restored_kw  1234.5"));
  EXPECT_TRUE(contains(bad.out, restoration().at("restored_kw").dump_line()));

  folder.put("twice.json", Json(restoration()).add("bound", 0).dump());
  folder.put("cut.json", restoration().dump().substr(0, 500));
  for (const std::string& arguments :
       std::vector<std::string>{"twice.json", "cut.json", "absent.json", "good.json --fault L2",
                                "good.json --json good.json", kReleasedFiles + "case.json",
                                kReleasedFiles + "conic.json"})
    EXPECT_EQ(relight("verify " + arguments).status, 2) << arguments;
}

TEST_F(VerifyCommand, TakesTheCaseOfAResultOfRelease01FromTheUser) {
  const auto verified = [&](const std::string& arguments) {
    return relight("verify " + arguments, "cd '" + kReleasedFiles + "' &&");
  };
  const Outcome alone = verified("result.json");
  EXPECT_EQ(alone.status, 2);
  EXPECT_TRUE(contains(alone.err, "holds no case"));
  for (const char* arguments : {"result.json case.json --scenario scenario.json",
                                "tightness.json case.json --scenario scenario.json",
                                "overloaded.json case.json --fault Grid"}) {
    const Outcome outcome = verified(arguments);
    EXPECT_EQ(outcome.status, 0) << outcome.out << outcome.err;
  }
  EXPECT_EQ(verified("result.json case.json").status, 1);
}

}  // namespace
}  // namespace relight::testing
