#include <gtest/gtest.h>

#include <cmath>
#include <cstdlib>

#include "lib/formulation/standalone.hpp"
#include "lib/problems/restoration/methods.hpp"
#include "relight/io.hpp"
#include "tests/lib/random_island.hpp"
#include "tests/lib/storm_network.hpp"

// The searches under the free rule, against exhaustive enumeration.
namespace relight::testing {
namespace {

SolveOptions unaided_proof() {
  SolveOptions options = unaided();
  options.method = Method::kGlobal;
  return options;
}

void expect_methods_equal_enumeration(unsigned seed, TopologyRule rule) {
  const bool is_free = rule == TopologyRule::kFree;
  SCOPED_TRACE(std::to_string(seed) + (is_free ? ", free" : ", whole"));
  Network network = storm_network(seed);
  network.topology = rule;
  SolveOptions options = unaided_proof();
  if (is_free && seed % 5 == 4) options.max_switching = seed % 3;
  const Enumeration enumerated(network, options.max_switching);

  const Result proved = solve(network, options);
  ASSERT_EQ(proved.status, Status::kOptimal);
  const double optimum = proved.objective.value();
  EXPECT_GE(proved.bound.value(), enumerated.best - 1e-9);
  if (!enumerated.has_set_points) {
    EXPECT_LE(optimum, (enumerated.best == -kNoLimit ? 0 : enumerated.best) + 1e-8);
  }
  const Result quick = solve(network, {.threads = 1, .max_switching = options.max_switching});
  EXPECT_GE(quick.objective.value(), optimum - 0.01 * std::abs(optimum) - 1e-9);
  EXPECT_LE(quick.objective.value(), proved.bound.value() + 1e-9);
}

TEST(FreeProof, GlobalEqualsEnumeration) {
  for (const unsigned seed : {1, 4}) expect_methods_equal_enumeration(seed, TopologyRule::kFree);
}

// RELIGHT_SEEDS asks for more networks than CI has time for.
TEST(SlowFreeProof, GlobalEqualsEnumerationAndTheDefaultIsNear) {
  const char* asked = std::getenv("RELIGHT_SEEDS");
  const unsigned seeds = asked != nullptr ? std::stoul(asked) : 60;
  for (unsigned seed = 0; seed < seeds; ++seed) {
    for (const TopologyRule rule : {TopologyRule::kFree, TopologyRule::kWhole})
      expect_methods_equal_enumeration(seed, rule);
  }
}

// A bound could be false and still above the optimum found, so the best plan is followed all the
// way.
// Work is counted, so this does not depend on the machine. The budget is twice what it takes.
TEST(SlowFreeProof, AFeederWithSopsIsCertifiedToOnePercent) {
  const Result result =
      solve(read_case("ieee33-case3", {.topology = TopologyRule::kFree}),
            {.method = Method::kGlobal, .gap = 1e-2, .threads = 1, .search_effort = 0.15});
  EXPECT_EQ(result.status, Status::kOptimal);
}

TEST(SlowFreeProof, NoRelaxationCutsOffTheBestPlan) {
  for (unsigned seed = 100; seed < 124; ++seed) {
    const Network network = storm_network(seed);
    const Result best = solve(network, {.threads = 1});
    SolveOptions options = unaided_proof();
    options.formulation = std::array{"soc", "hull", "transport"}[seed % 3];
    options.search_effort = 0.005;
    options.debug_plan = best.plan;
    const Result watched = solve(network, options);
    EXPECT_EQ(watched.warnings, std::vector<std::string>()) << seed;
    EXPECT_GE(watched.bound.value_or(-kNoLimit), best.objective.value() - 1e-9) << seed;
  }
}

// The file has none of the search's propagation, or of what a node knows of its trees.
TEST(SlowFreeProof, TheExportedModelHasTheOptimumOfTheSearch) {
  for (unsigned seed = 0; seed < 16; ++seed) {
    const Subnetwork subnetwork = only_subnetwork(storm_network(seed));
    relight::Run run(unaided());
    const ModelSpec spec = model_spec(subnetwork, run);
    const Stage ours = search_once(subnetwork, spec, {}, "misocp", run.work(10), run).stage;
    const conic::Model file =
        conic::parse_cbf(to_cbf(standalone_problem(RestorationModel(subnetwork, spec))), "export");
    const search::Summary plain = search::minimise(search::ConicModel(file.problem));
    EXPECT_NEAR(-plain.incumbent.value().objective, ours.objective.value(),
                3e-4 * *ours.objective + 1e-5)
        << seed;
  }
}

}  // namespace
}  // namespace relight::testing
