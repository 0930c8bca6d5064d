#include "solvers/search/split_check.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <random>

namespace relight::search {
namespace {

// Each edge of the skeleton becomes a run of so many.
graph::Multigraph subdivided(int vertices, const std::vector<graph::Edge>& skeleton, int length) {
  std::vector<graph::Edge> edges;
  for (auto [from, to] : skeleton) {
    for (int k = 1; k < length; ++k, from = vertices++) edges.push_back({from, vertices});
    edges.push_back({from, to});
  }
  return {vertices, edges};
}

bool never() { return false; }

bool holds_every_forest(const Split& split, const Topology& topology) {
  bool all = true;
  graph::for_each_completion(graph::PartialForest(topology.graph), [&](const auto& forest) {
    const std::vector<bool> closed = forest.closed();
    const auto is_met = [&](const Restriction& restriction) {
      const auto edge = std::ranges::find(topology.closed, restriction.variable);
      return closed[edge - topology.closed.begin()] == (restriction.lower == 1);
    };
    all = all && std::ranges::any_of(split.children, [&](const Restrictions& child) {
            return std::ranges::all_of(child, is_met);
          });
  });
  return all;
}

TEST(SplitCheck, AgreesWithEnumeration) {
  std::vector<conic::Variable> variables;
  const Topology topology(subdivided(3, {{0, 1}, {0, 1}, {1, 2}, {2, 0}}, 3), variables);
  Domain root(variables, &topology);
  ASSERT_TRUE(root.settle());
  std::mt19937 random(1);
  int legal = 0;
  constexpr int kSplits = 400;
  for (int trial = 0; trial < kSplits; ++trial) {
    Split split{std::vector<Restrictions>(2 + random() % 8)};
    for (Restrictions& child : split.children) {
      const int first = static_cast<int>(random() % 9);
      for (int edge = first + static_cast<int>(random() % 4); edge >= first; --edge)
        child.push_back(Restriction::fix(topology.closed[edge], random() % 8 == 0 ? 0 : 1));
    }
    const bool expected = holds_every_forest(split, topology);
    EXPECT_EQ(!find_fault(split, root, &topology, never), expected) << trial;
    legal += expected ? 1 : 0;
  }
  EXPECT_GT(legal, kSplits / 10);
  EXPECT_LT(legal, kSplits - kSplits / 10);
}

// Edge by edge, there would be 10¹¹ ways to open all but one of these paths.
TEST(SplitCheck, JudgesAChildForEachOfManyLongPaths) {
  constexpr int kPaths = 12;
  constexpr int kLength = 10;
  std::vector<conic::Variable> variables;
  const Topology topology(subdivided(2, std::vector<graph::Edge>(kPaths, {0, 1}), kLength),
                          variables);
  Domain root(variables, &topology);
  ASSERT_TRUE(root.settle());
  Split split{std::vector<Restrictions>(kPaths)};
  for (int edge = 0; edge < kPaths * kLength; ++edge)
    split.children[edge / kLength].push_back(Restriction::fix(topology.closed[edge], 1));
  EXPECT_EQ(find_fault(split, root, &topology, never), std::nullopt);
  split.children.pop_back();
  EXPECT_NE(find_fault(split, root, &topology, never), std::nullopt);
}

}  // namespace
}  // namespace relight::search
