#include "lib/compare/permutation.hpp"

#include <gtest/gtest.h>

#include <map>
#include <set>

#include "lib/compare/run_record.hpp"
#include "lib/io/formats.hpp"
#include "tests/lib/storm_network.hpp"

namespace relight::compare {
namespace {

std::string order_of(const auto& elements) {
  std::string ids;
  for (const auto& element : elements) ids += element.id + ' ';
  return ids;
}

// By id: each bus's voltage, and every limit that the plan breaks.
std::map<std::string, double> state_by_id(const Network& network, const Json& plan) {
  const State state = flow(network, plan_from_json(plan, network));
  std::map<std::string, double> figures{{"objective", state.objective}};
  for (std::size_t bus = 0; bus < state.buses.size(); ++bus)
    figures[network.buses[bus].id] = state.buses[bus].v;
  for (const Violation& violation : state.violations) {
    // An island is called after its first bus.
    ++figures[violation.element.starts_with("island") ? violation.quantity : violation.element];
  }
  return figures;
}

TEST(Permutation, APlanKeepsItsState) {
  int solved = 0;
  for (unsigned seed = 1; seed <= 200; ++seed) {
    Network network = testing::storm_network(seed);
    if (seed % 3 == 0) network.buses[1].base_kv = 20;
    if (seed % 4 == 0) network.branches[0].i_from_max_a = 5;
    if (seed % 5 == 0) {
      network.branches[2].faulted = network.branches[2].switchable = true;
      network.branches[2].switch_at_to = false;
    }
    EXPECT_EQ(permuted(network, 0), network);
    if (!flow(network, normal_plan(network)).solved) continue;
    ++solved;
    const Json plan = plan_to_json(normal_plan(network), network);
    const auto expected = state_by_id(network, plan);
    auto found = state_by_id(permuted(network, seed), plan);
    ASSERT_EQ(found.size(), expected.size()) << seed;
    for (const auto& [id, figure] : expected)
      EXPECT_NEAR(found[id], figure, 1e-7) << seed << ": " << id;
  }
  EXPECT_GT(solved, 100);
}

TEST(Permutation, EveryOrderIsAsLikely) {
  const Network network{.buses = {{"a"}, {"b"}, {"c"}}};
  std::map<std::string, int> counts;
  for (int seed = 1; seed <= 6000; ++seed) ++counts[order_of(permuted(network, seed).buses)];
  ASSERT_EQ(counts.size(), 6);
  for (const auto& [order, count] : counts) EXPECT_NEAR(count, 1000, 100) << order;  // 3.5σ
}

// A folder of runs must resume under every later release.
TEST(Permutation, OrdersStayAsReleased) {
  const Network network = permuted(read_case("ieee33-case4"), 3);
  EXPECT_EQ(order_of(network.buses).substr(0, 20), "27 19 33 9 14 8 28 4");
  EXPECT_EQ(order_of(network.branches).substr(0, 20), "S6 S7 S11 S29 S18 S2");
  EXPECT_EQ(order_of(network.generators), "DG3 DG1 DG2 ");
  std::string ends;
  for (int k = 0; k < 8; ++k) ends += network.buses[network.branches[k].from].id + ' ';
  EXPECT_EQ(ends, "7 8 11 29 2 2 28 9 ");
}

TEST(SlowPermutation, TheProvedOptimumStays) {
  for (unsigned k = 0; k < 6; ++k) {
    const Network network = testing::storm_network(k);
    const SolveOptions options{.method = Method::kGlobal, .threads = 1, .effort = 0.1};
    const Result own = solve(network, options);
    const Result other = solve(permuted(network, k + 1), options);
    ASSERT_EQ(own.status, Status::kOptimal) << k;
    ASSERT_EQ(other.status, Status::kOptimal) << k;
    EXPECT_NEAR(*other.objective, *own.objective, 2e-4 * std::abs(*own.objective) + 1e-6) << k;
  }
}

// This search makes no random choice, so only the permutation can part its runs.
TEST(SlowPermutation, SeedsGiveOtherTreesAndTheSameOptimum) {
  const Network network = read_case("ieee33-scenario1");
  SolveOptions options{.method = Method::kMisocp, .gap = 1e-3, .threads = 1, .pure = true};
  options.strategy.switches.disabled = {"feedback"};
  std::vector<RunRecord> runs;
  std::set<double> nodes;
  for (options.seed = 0; options.seed < 4; ++options.seed) {
    const RunRecord& run =
        runs.emplace_back(read_run(measure_run(permuted(network, options.seed), options, {})));
    ASSERT_TRUE(run.solved);
    EXPECT_NEAR(*run.search.objective / *runs[0].search.objective, 1, options.gap);
    nodes.insert(run.total_nodes);
  }
  EXPECT_GE(nodes.size(), 3);
}

}  // namespace
}  // namespace relight::compare
