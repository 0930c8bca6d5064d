#include <gtest/gtest.h>

#include <algorithm>

#include "lib/formulation/standalone.hpp"
#include "lib/problems/restoration/methods.hpp"
#include "lib/problems/run/techniques.hpp"
#include "relight/io.hpp"
#include "tests/lib/random_island.hpp"

// The searches against exhaustive enumeration.
namespace relight::testing {
namespace {

// Each plan's own conic problem, without the ceilings or the counts that the search leans on.
double enumerate_convex(const Subnetwork& subnetwork) {
  SolveOptions options = unaided();
  options.strategy.switches.disabled = {"ceilings", "voltage-spread", "load-counts"};
  const Run run(options);
  const ModelSpec spec = model_spec(subnetwork, run);
  double best = -kNoLimit;
  for_each_plan(subnetwork.network, [&](const Plan& plan) {
    const auto solution = solve_fixed(subnetwork, spec, PerUnitPlan(subnetwork.grid, plan), run);
    if (solution) best = std::max(best, solution->objective);
  });
  return best;
}

void expect_convex_search_equals_enumeration(unsigned seed) {
  SCOPED_TRACE(seed);
  const Subnetwork subnetwork = only_subnetwork(random_island(seed));
  const double optimum = enumerate_convex(subnetwork);
  const auto search = [&](const SolveOptions& options) {
    Run run(options);
    return search_once(subnetwork, model_spec(subnetwork, run), {}, "misocp", run.work(10), run)
        .stage;
  };
  SolveOptions options = unaided();
  const auto rules = Plugins().rules.entries();
  options.strategy.branching = rules[seed % rules.size()].name;
  options.threads = 1 + static_cast<int>(seed % 2);
  const Stage full = search(options);
  EXPECT_EQ(full.ending, optimum > -kNoLimit ? "solved" : "infeasible");
  if (optimum > -kNoLimit) {
    EXPECT_NEAR(full.objective.value(), optimum, 1e-4 * std::abs(optimum) + 1e-5);
    EXPECT_GE(full.bound.value(), optimum - 1e-6);
    options.strategy.node_iterations = 3;
    const Stage capped = search(options);
    EXPECT_NE(capped.ending, "infeasible");
    EXPECT_GE(capped.bound.value(), optimum - 1e-6);
  }
}

void expect_global_equals_enumeration(unsigned seed, Network (*make)(unsigned) = random_island) {
  SCOPED_TRACE(seed);
  const Network network = make(seed);
  const double enumerated = enumerate_exact(only_subnetwork(network));
  SolveOptions options = unaided();
  options.method = Method::kGlobal;
  const Result result = solve(network, options);
  ASSERT_TRUE(result.state.valid);
  EXPECT_EQ(result.status, Status::kOptimal);
  if (enumerated == -kNoLimit) return;
  EXPECT_GE(result.bound.value(), enumerated - 1e-9);
  EXPECT_GE(result.objective.value(), enumerated - 1e-4 * std::abs(enumerated) - 1e-5);
  const bool nothing_continuous = network.sops.empty() && network.substations.empty();
  EXPECT_TRUE(!nothing_continuous || result.objective.value() <= enumerated + 1e-8);
}

TEST(Proof, TheConvexSearchEqualsEnumeration) { expect_convex_search_equals_enumeration(1); }

TEST(SlowProof, TheConvexSearchEqualsEnumeration) {
  for (unsigned seed = 0; seed < 24; ++seed) expect_convex_search_equals_enumeration(seed);
}

TEST(Proof, GlobalEqualsEnumeration) {
  for (const unsigned seed : {0, 1, 7}) expect_global_equals_enumeration(seed);
}

TEST(SlowProof, GlobalEqualsEnumeration) {
  for (unsigned seed = 2; seed < 160; ++seed) expect_global_equals_enumeration(seed);
}

// The charging currents are of the size of the ratings, so the terminals differ from the impedance.
Network rated_cables(unsigned seed) {
  Network network = random_island(seed);
  Random random(seed);
  for (Branch& branch : network.branches) {
    branch.b_us = 1500 * random.uniform();
    branch.i_max_a = 12 + 25 * random.uniform();
  }
  network.branches[seed % 5].tap = 0.97 + 0.06 * random.uniform();
  return network;
}

TEST(SlowProof, GlobalEqualsEnumerationUnderCurrentRatingsAtTheTerminals) {
  for (unsigned seed = 0; seed < 80; ++seed) expect_global_equals_enumeration(seed, rated_cables);
}

TEST(Proof, TheExportedModelHasTheSameOptimumWithoutTheGraph) {
  for (const unsigned seed : {2, 4, 6}) {
    const Subnetwork subnetwork = only_subnetwork(random_island(seed));
    relight::Run run(unaided());
    const ModelSpec spec = model_spec(subnetwork, run);
    const Stage ours = search_once(subnetwork, spec, {}, "misocp", run.work(10), run).stage;
    const conic::Model file =
        conic::parse_cbf(to_cbf(standalone_problem(RestorationModel(subnetwork, spec))), "export");
    const search::Summary plain = search::minimise(search::ConicModel(file.problem));
    EXPECT_NEAR(-plain.incumbent.value().objective, ours.objective.value(), 3e-4 * *ours.objective);
  }
}

// SCIP's optima of the same problems in another formulation, with one tangent at U = f = 1.
TEST(SlowProof, TheConvexOptimaOfThePaperCases) {
  for (const auto& [name, optimum] : {std::pair{"ieee33-case1", 1.78712},
                                      {"ieee33-case2", 1.82948},
                                      {"ieee33-case4", 1.93920},
                                      {"ieee33-scenario1", 1.19787},

                                      {"ieee33-light-cdc", 0.98809}}) {
    SolveOptions options{.method = Method::kMisocp,
                         .strategy = {.switches = {.disabled = {kFeedback, kRecovery}}}};
    const Result result = solve(read_case(name), options);
    const Stage& stage = *std::ranges::find(result.stages, "misocp", &Stage::name);
    EXPECT_EQ(stage.ending, "solved") << name;
    EXPECT_NEAR(stage.objective.value(), optimum, 1.5e-4 * optimum) << name;
  }
}

}  // namespace
}  // namespace relight::testing
