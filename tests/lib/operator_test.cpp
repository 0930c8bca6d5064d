#include <gtest/gtest.h>

#include <algorithm>
#include <array>

#include "relight/io.hpp"
#include "relight/solve.hpp"
#include "relight/tightness.hpp"
#include "tests/lib/storm_network.hpp"

// Plans that an operator would accept.
namespace relight::testing {
namespace {

constexpr std::array kMethods{Method::kTsifo, Method::kMisocp, Method::kGlobal};

Network example(const std::string& name, std::vector<std::string> faults = {},
                TopologyRule rule = TopologyRule::kFree) {
  return read_case(RELIGHT_SOURCE_DIR "/tests/lib/faults/" + name + ".json",
                   {.faults = std::move(faults), .topology = rule});
}

void expect_plan(const Network& network, double kw, const std::vector<bool>& closed,
                 SolveOptions options = {}) {
  for (const Method method : kMethods) {
    options.method = method;
    const Result result = solve(network, options);
    EXPECT_NEAR(result.state.restored_kw, kw, 1e-6);
    EXPECT_EQ(result.plan.closed, closed);
    EXPECT_TRUE(method != Method::kGlobal || result.status == Status::kOptimal);
  }
}

TEST(Operator, AHealthyFeederIsNotGivenUpForOneThatCannotBeFed) {
  expect_plan(example("healthy-feeder", {"feeder2"}), 2000, {true, false, false});
}

TEST(Operator, TwoMicrogridsStayApart) { expect_plan(example("two-microgrids"), 1000, {false}); }

TEST(Operator, ASpareBusStaysDark) {
  expect_plan(example("spare-bus"), 100, {false});
  expect_plan(example("spare-bus"), 100, {false}, {.max_switching = 0});
}

TEST(Operator, SurplusPvIsCutOffOrElseCurtailedByNoMoreThanItsSurplus) {
  Network network = example("pv-above-load");
  expect_plan(network, 200, {false});
  network.injections[0].curtailable = true;
  expect_plan(network, 300, {true});
  const Result result = solve(network);
  EXPECT_NEAR(result.state.injections[0].p_kw, 300 + result.state.loss_kw, 0.05);
}

TEST(Operator, AFaultTakesOutItsSectionUnderEitherRule) {
  for (const TopologyRule rule : {TopologyRule::kFree, TopologyRule::kWhole}) {
    const Network network = example("fault-without-switch", {"line"}, rule);
    expect_plan(network, 300, {false, false, false, true});
    Plan onto_fault = solve(network).plan;
    onto_fault.closed[2] = true;
    EXPECT_EQ(flow(network, onto_fault).violations.at(0).quantity,
              "is closed onto a faulted section");
  }
  Network network = example("fault-without-switch");
  network.buses[2].faulted = true;
  expect_plan(network, 300, {false, true, false, true});
  EXPECT_EQ(solve(network).state.buses[1].supply, Supply::kFaulted);
}

TEST(Operator, ALoadThatCannotBeShedIsCutOffWithItsBus) {
  Network network = example("lost-substation", {"grid"});
  network.buses[0].p_kw = 900;
  expect_plan(network, 100, {true});
  network.buses[0].sheddable = false;
  expect_plan(network, 100, {false});
  EXPECT_EQ(solve(network).unserved_reasons[0],
            "island of bus 2 would be under its frequency limit");
  Plan shed = normal_plan(network);
  shed.served[0] = false;
  EXPECT_EQ(flow(network, shed).violations.at(0).element, "bus 1");
}

TEST(Operator, ASubstationKeepsToItsRatings) {
  Network network = example("healthy-feeder");
  network.injections.clear();
  network.substations[0].p_max_kw = 2050;
  EXPECT_NEAR(solve(network).state.restored_kw, 2000, 1e-6);
  network.substations[0].s_max_kva = 2050;
  EXPECT_NEAR(solve(network).state.restored_kw, 100, 1e-6);
  EXPECT_EQ(flow(network, normal_plan(network)).violations.size(), 2);
}

TEST(Operator, AWholeBlackoutNamesItsLimitAndTheWayOut) {
  const Result result = solve(example("healthy-feeder", {"feeder2"}, TopologyRule::kWhole));
  EXPECT_EQ(result.state.restored_kw, 0);
  ASSERT_EQ(result.warnings.size(), 1);
  EXPECT_NE(result.warnings[0].find("bus 3 would be over its voltage limit"), std::string::npos);
  EXPECT_NE(result.warnings[0].find("--topology free"), std::string::npos);
}

// A row of feeders, each rated for four loads. Every one has four but the last, which has three.
// Each is tied at its far end to the spur of the one before, and the first to a stray load.
Network row_of_full_feeders(int feeders) {
  Network network = example("healthy-feeder");
  network.injections.clear();
  network.buses = {{.id = "source"}, {.id = "stray", .p_kw = 100}};
  network.branches.clear();
  const auto link = [&](int from, int to) -> Branch& {
    return network.branches.emplace_back(Branch{.id = std::to_string(network.branches.size()),
                                                .from = from,
                                                .to = to,
                                                .r_ohm = 0.1,
                                                .x_ohm = 0.1,
                                                .p_max_kw = 420});
  };
  const auto add_load = [&](int parent) {
    const int bus = static_cast<int>(network.buses.size());
    network.buses.push_back({.id = std::to_string(bus), .p_kw = 100});
    link(parent, bus);
    return bus;
  };
  for (int feeder = 0, spur = 1; feeder < feeders; ++feeder) {
    const int head = add_load(0);
    link(add_load(add_load(head)), spur).normally_open = true;
    if (feeder + 1 < feeders) spur = add_load(head);
  }
  return network;
}

// The stray load fits only once every feeder has passed its spur on, and no exchange but the last
// serves any more load.
TEST(Operator, LoadIsPassedAlongARowOfFullFeeders) {
  constexpr int kFeeders = 6;
  const Network network = row_of_full_feeders(kFeeders);
  for (std::uint64_t seed = 0; seed < 3; ++seed) {
    const Result result = solve(network, {.seed = seed});
    EXPECT_NEAR(result.state.restored_kw, 400 * kFeeders, 1e-6);
    EXPECT_NEAR(result.stages.front().objective.value(), result.objective.value(), 1e-9);
  }
}

TEST(SlowOperator, NoMethodDoesWorseThanIsolatingTheFault) {
  int compared = 0;
  for (unsigned seed = 0; seed < 150; ++seed) {
    Network network = storm_network(seed);
    network.branches[seed % 4].faulted = true;
    network.topology = seed % 3 == 0 ? TopologyRule::kWhole : TopologyRule::kFree;
    const State isolated = flow(network, normal_plan(network));
    if (!isolated.valid) continue;
    ++compared;
    for (const Method method : kMethods) {
      const Result hurried = solve(network, {.method = method, .time_limit = 0});
      EXPECT_GE(hurried.objective.value(), isolated.objective - 1e-9) << seed;
    }
    const Result crude =
        solve(network, {.polish = false, .effort = 0.1, .formulation = "transport"});
    EXPECT_GE(crude.objective.value(), isolated.objective - 1e-9) << seed;
  }
  EXPECT_GE(compared, 15);
}

// Splitting this island in three lowers the voltages where they are too high.
TEST(SlowOperator, TheFreeRuleSplitsAnIslandWhereThatPays) {
  const Network network = read_case("ieee33-light-cdc", {.topology = TopologyRule::kFree});
  const Result result = solve(network, {.method = Method::kGlobal, .gap = 1e-2});
  EXPECT_EQ(result.status, Status::kOptimal);
  EXPECT_GT(result.objective, 1.01 * 0.925889);
  EXPECT_GT(result.state.islands.size(), 1);
  const Tightness study = tightness(network, {.effort = 0.2});
  EXPECT_LT(study.rounds.back().droop_kvar, 1);
}

}  // namespace
}  // namespace relight::testing
