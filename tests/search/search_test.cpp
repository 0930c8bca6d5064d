#include "relight/search/search.hpp"

#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <random>

namespace relight::search {
namespace {

using conic::kInfinity;

// Choose a spanning tree and some items: least linear cost plus the norm of two linear forms, under
// a knapsack row. With the binaries fixed the cost has a closed form, so enumeration needs no
// solver.
class Puzzle {
 public:
  explicit Puzzle(unsigned seed) {
    std::mt19937 random(seed);
    const auto real = [&] { return static_cast<double>(random() % 2001) / 1000 - 1; };
    const int vertices = 3 + static_cast<int>(random() % 4);
    std::vector<graph::Edge> edges;
    for (int v = 1; v < vertices; ++v) edges.push_back({static_cast<int>(random() % v), v});
    for (int extra = 0; extra < 3; ++extra) {
      edges.push_back({static_cast<int>(random() % (vertices - 1)), vertices - 1 - extra % 2});
    }
    topology_.emplace(graph::Multigraph(vertices, edges), problem_.variables);
    topology_->sources = {0, vertices - 1};
    std::vector<int> binaries = topology_->closed;
    for (int& item : items_) binaries.push_back(item = problem_.add_variable({0, 1, 0, true}));
    for (const int v : binaries) {
      problem_.variables[v].cost = real();
      for (auto& form : forms_) form.push_back({v, real()});
    }
    capacity_ = real() - 1;
    problem_.add_row(-kInfinity, forms_[2], capacity_);
    problem_.begin_cone(conic::ConeKind::kQuadratic);
    problem_.add_to_cone({{problem_.add_variable({0, 20, 1}), 1}});
    problem_.add_to_cone(forms_[0]);
    problem_.add_to_cone(forms_[1]);
  }

  ConicModel model() const { return ConicModel(problem_, topology_); }

  double optimum() const {
    double best = kInfinity;
    graph::for_each_completion(graph::PartialForest(topology_->graph), [&](const auto& tree) {
      std::vector<double> x(problem_.variables.size());
      for (std::size_t e = 0; e < tree.closed().size(); ++e)
        x[topology_->closed[e]] = tree.closed()[e];
      for (int subset = 0; subset < 8; ++subset) {
        for (int i = 0; i < 3; ++i) x[items_[i]] = subset >> i & 1;
        std::array<double, 3> value{};
        for (int f = 0; f < 3; ++f) {
          for (const auto [v, coefficient] : forms_[f]) value[f] += coefficient * x[v];
        }
        double cost = std::hypot(value[0], value[1]);
        for (std::size_t v = 0; v < x.size(); ++v) cost += problem_.variables[v].cost * x[v];
        if (value[2] <= capacity_ + 1e-9) best = std::min(best, cost);
      }
    });
    return best;
  }

 private:
  conic::Problem problem_;
  std::optional<Topology> topology_;
  std::array<int, 3> items_{};
  std::array<std::vector<conic::Term>, 3> forms_;
  double capacity_ = 0;
};

void expect_solved(const Summary& summary, double optimum) {
  if (optimum == kInfinity) {
    EXPECT_EQ(summary.ending, Ending::kInfeasible);
    return;
  }
  ASSERT_EQ(summary.ending, Ending::kSolved);
  EXPECT_NEAR(summary.incumbent->objective, optimum, 1e-4 * std::abs(optimum) + 2e-6);
  EXPECT_LE(summary.bound, optimum + 1e-9);
}

TEST(Search, EveryRuleAndSelectorEqualsEnumeration) {
  const Plugins plugins;
  int infeasible = 0;
  for (unsigned seed = 0; seed < 60; ++seed) {
    const Puzzle puzzle(seed);
    const double optimum = puzzle.optimum();
    infeasible += optimum == kInfinity ? 1 : 0;
    for (const auto& rule : plugins.rules.entries()) {
      Options options;
      options.strategy.branching = rule.name;
      options.strategy.selection = plugins.selectors.entries()[seed % 3].name;
      if (seed % 4 == 0) options.strategy.switches.disabled = {"all"};
      options.threads = seed % 5 == 0 ? 3 : 1;
      SCOPED_TRACE(rule.name + ", seed " + std::to_string(seed));
      expect_solved(minimise(puzzle.model(), options), optimum);
    }
  }
  EXPECT_GT(infeasible, 2);
  EXPECT_LT(infeasible, 30);
}

TEST(Search, ClaimsNothingFalseWithSolvesCappedAtThreeIterations) {
  for (unsigned seed = 0; seed < 60; ++seed) {
    const Puzzle puzzle(seed);
    const double optimum = puzzle.optimum();
    Options options;
    options.strategy.node_iterations = 3;
    const Summary summary = minimise(puzzle.model(), options);
    SCOPED_TRACE(seed);
    EXPECT_LE(summary.bound, optimum + 1e-9);
    if (summary.ending != Ending::kUnresolved) expect_solved(summary, optimum);
  }
}

TEST(Search, AWorkLimitLeavesATrueBound) {
  int cut_short = 0;
  for (unsigned seed = 0; seed < 20; ++seed) {
    const Puzzle puzzle(seed);
    Options options;
    options.work_limit = minimise(puzzle.model()).work / 3;
    const Summary summary = minimise(puzzle.model(), options);
    cut_short += summary.ending == Ending::kWorkLimit ? 1 : 0;
    EXPECT_LE(summary.bound, puzzle.optimum() + 1e-9);
  }
  EXPECT_GT(cut_short, 10);
}

TEST(Search, ThreadsVisitTheSameNodesOnEveryRun) {
  const auto trace = [](unsigned seed) {
    std::vector<std::tuple<std::int64_t, std::int64_t, double>> nodes;
    Options options;
    options.threads = 2;
    options.strategy.switches.disabled = {"all"};
    options.on_node = [&](const NodeRecord& n) { nodes.emplace_back(n.id, n.parent, n.bound); };
    minimise(Puzzle(seed).model(), options);
    return nodes;
  };
  for (unsigned seed = 0; seed < 20; ++seed) EXPECT_EQ(trace(seed), trace(seed));
}

class Scripted final : public BranchingRule {
 public:
  explicit Scripted(std::function<void(Split&)> spoil) : spoil_(std::move(spoil)) {}
  std::optional<Split> choose(const NodeView& node) override {
    if (node.candidates().empty()) return std::nullopt;
    Split split = node.candidates().back().split;
    spoil_(split);
    return split;
  }

 private:
  std::function<void(Split&)> spoil_;
};

std::string complaint_about(const std::function<void(Split&)>& spoil) {
  Plugins plugins;
  plugins.rules.add({"spoilt", "", [&] { return std::make_unique<Scripted>(spoil); }});
  Options options;
  options.strategy = {.branching = "spoilt", .switches = {.disabled = {"all"}}};
  options.threads = 2;
  try {
    for (unsigned seed = 0; seed < 5; ++seed) minimise(Puzzle(seed).model(), options, plugins);
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}

TEST(Search, AnIllegalSplitIsReported) {
  const auto mentions = [](const std::string& text, const char* part) {
    return text.find("\"spoilt\"") != std::string::npos && text.find(part) != std::string::npos;
  };
  EXPECT_EQ(complaint_about([](Split&) {}), "");
  EXPECT_TRUE(mentions(complaint_about([](Split& s) { s.children.pop_back(); }), "leave out"));
  EXPECT_TRUE(mentions(complaint_about([](Split& s) { s.children[0].clear(); }), "no smaller"));
  EXPECT_TRUE(
      mentions(complaint_about([](Split& s) { s.children[0][0].variable = 999; }), "exist"));
}

// As a user's rule, it loses the search's trust.
class CheckedSourcePaths final : public BranchingRule {
 public:
  std::optional<Split> choose(const NodeView& node) override {
    std::optional<Split> split = rule_->choose(node);
    splits += split ? 1 : 0;
    return split;
  }
  static inline int splits = 0;

 private:
  std::unique_ptr<BranchingRule> rule_ = Plugins().rules.find("source-paths")->make();
};

TEST(Search, SourcePathsPassesTheCheckThatItIsSpared) {
  Plugins plugins;
  plugins.rules.add<CheckedSourcePaths>("checked", "");
  for (unsigned seed = 0; seed < 60; ++seed) {
    const Options options{.strategy = {.branching = "checked", .switches = {.disabled = {"all"}}}};
    EXPECT_NO_THROW(minimise(Puzzle(seed).model(), options, plugins));
  }
  EXPECT_GT(CheckedSourcePaths::splits, 20);
}

class PrunesEverything final : public Propagator {
 public:
  Next after_solve(const NodeView& /*node*/, Domain& /*domain*/) override { return Next::kPrune; }
};

TEST(Search, TheDebugSolutionNamesThePruneThatLosesIt) {
  int caught = 0;
  for (unsigned seed = 0; seed < 10; ++seed) {
    const ConicModel model = Puzzle(seed).model();
    Options options;
    options.strategy.switches.disabled = {"diving"};
    options.debug_solution = minimise(model).incumbent;
    EXPECT_EQ(minimise(model, options).lost, "");
    Plugins plugins;
    plugins.propagators.add<PrunesEverything>("reckless", "");
    caught += minimise(model, options, plugins).lost.ends_with("\"reckless\"") ? 1 : 0;
  }
  EXPECT_GT(caught, 5);
}

}  // namespace
}  // namespace relight::search
