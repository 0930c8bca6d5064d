#include "relight/solve.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "lib/report/terminal.hpp"
#include "relight/generate.hpp"
#include "relight/io.hpp"
#include "relight/tightness.hpp"
#include "tests/lib/random_island.hpp"

namespace relight::testing {
namespace {

const SolveOptions kQuick{.threads = 2, .effort = 0.05};

Result checked_solve(const Network& network, const SolveOptions& options = kQuick) {
  Result result = solve(network, options);
  const State state = flow(network, result.plan);
  EXPECT_TRUE(state.valid);
  EXPECT_EQ(state.objective, result.objective);
  for (std::size_t bus = 0; bus < network.buses.size(); ++bus) {
    const bool unserved =
        network.buses[bus].has_load() && state.buses[bus].supply != Supply::kServed;
    EXPECT_EQ(!result.unserved_reasons[bus].empty(), unserved) << bus;
  }
  return result;
}

Network faulted(const std::vector<std::string>& faults, const std::string& name = "ieee33-case4") {
  return read_case(name, {.faults = faults});
}

TEST(SlowSolve, EveryBuiltInCaseIsNearItsBestKnownPlan) {
  for (const auto& [name, best] : {std::pair{"ieee33-case1", 1.787188},
                                   {"ieee33-case2", 1.829210},
                                   {"ieee33-case3", 1.839579},
                                   {"ieee33-case4", 1.938574},
                                   {"ieee33-scenario1", 1.200015},
                                   {"ieee33-light", 1.495659},
                                   {"ieee33-light-cdc", 0.925889},
                                   {"tpc83-scenario1", 1.036701},
                                   {"tpc83-scenario2", 1.529699}}) {
    const Result result = checked_solve(read_case(name), {});
    EXPECT_GE(result.objective, 0.999 * best) << name;
    EXPECT_EQ(result.status, Status::kFeasible);
    EXPECT_FALSE(result.bound) << "a linearised model proves nothing";
  }
}

TEST(Solve, ASplitNetworkHasAFrequencyForEachIsland) {
  const Result result = checked_solve(faulted({"S8", "TS1"}, "ieee33-case3"));
  ASSERT_EQ(result.state.islands.size(), 2);
  EXPECT_NE(result.state.islands[0].frequency, result.state.islands[1].frequency);
  EXPECT_FALSE(result.state.sops[0].idle);
  EXPECT_GT(result.state.restored_kw, 2000);
}

TEST(Solve, AnSopWithADeadEndIsIdle) {
  const Result result = checked_solve(faulted({"S21"}));
  EXPECT_TRUE(result.state.sops[0].idle);
  EXPECT_FALSE(result.state.sops[1].idle);
  EXPECT_EQ(result.unserved_reasons[21], "no source can reach it");
}

TEST(Solve, NoGeneratorOrNoLoadIsStillAnAnswer) {
  Network network = read_case("ieee33-case4");
  network.generators.clear();
  EXPECT_EQ(checked_solve(network).objective, 0);
  network = read_case("ieee33-case4");
  for (Bus& bus : network.buses) bus.p_kw = bus.q_kvar = 0;
  EXPECT_EQ(checked_solve(network).state.restored_kw, 0);
  // A generator alone on its bus, with that bus's load.
  EXPECT_GT(checked_solve(faulted({"S19", "S20"})).state.generators[1].p_kw, 80);
}

TEST(Solve, APartWithNoValidStateStaysDeadAndTheRestIsPlanned) {
  Network network = faulted({"S19", "S20"});
  network.buses[19].shunt_kw = 5000;
  for (const Method method : {Method::kTsifo, Method::kGlobal}) {
    SolveOptions options = kQuick;
    options.method = method;
    options.search_effort = 0.02;
    const Result result = checked_solve(network, options);
    EXPECT_EQ(result.state.buses[19].supply, Supply::kBlackedOut);
    EXPECT_GT(result.state.restored_kw, 1500);
  }
}

TEST(Solve, AMethodWithNoPlanTriesAProofBeforeABlackout) {
  const Network narrow = read_case(RELIGHT_SOURCE_DIR "/tests/lib/faults/narrow-window.json");
  const Network hopeless = read_case(RELIGHT_SOURCE_DIR "/tests/lib/faults/pv-above-load.json");
  for (const Method method : {Method::kTsifo, Method::kMisocp}) {
    EXPECT_NEAR(checked_solve(narrow, {.method = method}).state.restored_kw, 1010.6, 0.05);
    const Result dark = checked_solve(hopeless, {.method = method});
    EXPECT_EQ(dark.unserved_reasons[0], "its part of the network has no valid state");
    EXPECT_EQ(terminal_report(hopeless, dark).find("No switching is needed"), std::string::npos);
  }
}

TEST(Solve, APartLeftDarkStillCountsItsSearches) {
  const Network hopeless = read_case(RELIGHT_SOURCE_DIR "/tests/lib/faults/pv-above-load.json");
  const Result dark = checked_solve(hopeless, {.method = Method::kMisocp});
  const auto search = std::ranges::find(dark.stages, "misocp", &Stage::name);
  ASSERT_NE(search, dark.stages.end());
  EXPECT_GT(search->work, 0);
  for (const Stage& stage : dark.stages) EXPECT_FALSE(stage.objective) << stage.name;
}

TEST(Solve, ALiveSubstationTakesTheFewestOperations) {
  Network network = faulted({"S14"}, "ieee33-scenario1");
  network.branches[0].faulted = false;
  for (Branch& branch : network.branches) branch.p_max_kw = branch.q_max_kvar = kNoLimit;
  network.substations.push_back({"grid", 0, 1});
  network.generators.clear();
  network.limits.v_min = 0.85;
  network.load_model = {};
  network.objective = {};
  const Result result = checked_solve(network);
  EXPECT_EQ(result.status, Status::kOptimal);
  EXPECT_NEAR(result.state.restored_kw, 3715, 1e-9);
  Plan expected = normal_plan(network);
  expected.closed[33] = true;
  EXPECT_EQ(result.plan.closed, expected.closed);
  EXPECT_EQ(solve(network, {.max_switching = 0}).status, Status::kInfeasible);
}

TEST(Solve, TheSwitchingLimitHolds) {
  const Network network = read_case("ieee33-scenario1");
  double previous = 0;
  for (const int limit : {0, 2}) {
    SolveOptions options = kQuick;
    options.max_switching = limit;
    const Result result = checked_solve(network, options);
    int operations = 0;
    for (std::size_t b = 0; b < network.branches.size(); ++b) {
      operations += result.plan.closed[b] != normal_plan(network).closed[b] ? 1 : 0;
    }
    EXPECT_EQ(operations, limit);
    EXPECT_GT(result.objective, std::exchange(previous, *result.objective));
  }
}

TEST(Solve, TheSameSeedAndThreadsGiveTheSamePlan) {
  const Network network = read_case("ieee33-case4");
  const Result first = solve(network, kQuick);
  const Result second = solve(network, kQuick);
  EXPECT_EQ(first.plan, second.plan);
  EXPECT_EQ(first.stages[1].bound, second.stages[1].bound);
}

TEST(Solve, ARunStoppedAtOnceStillHasAValidPlan) {
  for (const Method method : {Method::kTsifo, Method::kMisocp, Method::kGlobal}) {
    const Result result =
        checked_solve(read_case("tpc83-scenario2"), {.method = method, .time_limit = 0});
    EXPECT_GT(result.state.restored_kw, 1000);
    // Only global gives a bound, and a valid plan is known that is worth 1.5297.
    ASSERT_EQ(result.bound.has_value(), method == Method::kGlobal);
    EXPECT_TRUE(!result.bound || *result.bound >= 1.5297);
  }
}

Network disguised(Network network, double scale) {
  const int last = static_cast<int>(network.buses.size()) - 1;
  std::ranges::reverse(network.buses);
  std::ranges::reverse(network.branches);
  std::ranges::reverse(network.generators);
  network.objective.voltage_weight *= scale;
  for (Bus& bus : network.buses) {
    bus.id += "'";
    bus.priority *= scale;
  }
  for (Branch& branch : network.branches) {
    std::tie(branch.from, branch.to) = std::pair(last - branch.from, last - branch.to);
    if (branch.tap == 1) std::swap(branch.from, branch.to);
  }
  for (Sop& sop : network.sops)
    std::tie(sop.from, sop.to) = std::pair(last - sop.to, last - sop.from);
  for (Generator& unit : network.generators) unit.bus = last - unit.bus;
  for (Substation& unit : network.substations) unit.bus = last - unit.bus;
  return network;
}

TEST(SlowSolve, ScaleOrderNamesAndDirectionsLeaveTheOptimumAlone) {
  for (unsigned seed = 0; seed < 12; ++seed) {
    const double scale = seed % 2 == 0 ? 1e4 : 1e-4;
    for (const Method method : {Method::kTsifo, Method::kGlobal}) {
      const Result plain = checked_solve(random_island(seed), {.method = method});
      const Result other = checked_solve(disguised(random_island(seed), scale), {.method = method});
      EXPECT_NEAR(*other.objective / scale, *plain.objective, 1e-4 * std::abs(*plain.objective))
          << seed;
      EXPECT_EQ(other.status, plain.status) << seed;
    }
  }
}

TEST(SlowTightness, TellsExactFromLoose) {
  const Tightness tight = tightness(read_case("ieee33-case4"));
  EXPECT_TRUE(tight.cones.value().exact);
  EXPECT_LT(tight.distance.value().generator_kva, 0.01);
  ASSERT_EQ(tight.ladder.size(), 4);
  EXPECT_GT(tight.ladder[0].bound, tight.ladder[1].bound);
  EXPECT_GT(tight.ladder[1].objective, tight.ladder[2].objective);
  EXPECT_GT(tight.split_loss, 0);
  for (const char* name : {"ieee33-light", "ieee33-light-cdc"}) {
    const Tightness loose = tightness(read_case(name));
    EXPECT_FALSE(loose.cones.value().exact);
    EXPECT_GT(loose.cones->fictitious_kw, 100);
    EXPECT_FALSE(loose.cones->blamed_branches.empty());
  }
}

TEST(Tightness, AZeroImpedanceBranchRaisesNoAlarm) {
  Network network = read_case("ieee33-case1");
  network.branches[5].r_ohm = network.branches[5].x_ohm = 0;
  const Tightness study = tightness(network, kQuick);
  EXPECT_TRUE(study.cones.value().exact);
  EXPECT_EQ(study.cones->branches[5].per_unit, 0);
}

TEST(SlowTightness, ThePrintedTangentErrsFarMoreThanTheTrueOne) {
  SolveOptions options = kQuick;
  const double usual = tightness(read_case("ieee33-case1"), options).rounds.at(0).load_kw;
  options.strategy.switches.enabled = {"printed-tangent"};
  EXPECT_GT(tightness(read_case("ieee33-case1"), options).rounds.at(0).load_kw, 20 * usual);
}

TEST(SlowSolve, RecoveryMendsALooseSolutionWithoutAnnealing) {
  SolveOptions options{.polish = false,
                       .search_effort = 20,
                       .strategy = {.switches = {.disabled = {"annealed-start"}}}};
  const Result mended = checked_solve(read_case("ieee33-light"), options);
  EXPECT_GT(mended.objective, 0.998 * 1.495659);
  const auto recovery = std::ranges::find(mended.stages, "recovery", &Stage::name);
  ASSERT_NE(recovery, mended.stages.end());
  EXPECT_GT(recovery->work, 0);  // Else a comparison would miss its searches.
  options.strategy.switches.disabled.emplace_back("recovery");
  EXPECT_LT(checked_solve(read_case("ieee33-light"), options).objective, 0.995 * 1.495659);
}

// From U = f = 1, Newton's first step collapses on this island's plans.
TEST(SlowSolve, ALargeIslandWithTwiceTheGenerationItNeedsIsServed) {
  const Network network =
      generate({.buses = 400, .seed = 1058, .load_rate = 0.5, .topology = TopologyRule::kWhole});
  const Result result = solve(network, {.threads = 1, .effort = 0.01});
  double rated_kw = 0;
  for (const Bus& bus : network.buses) rated_kw += bus.p_kw;
  EXPECT_TRUE(result.state.valid);
  EXPECT_GT(result.state.restored_kw, 0.8 * rated_kw);
}

}  // namespace
}  // namespace relight::testing
