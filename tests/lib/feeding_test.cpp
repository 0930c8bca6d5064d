// Feeding paths, voltage bounds and the load knapsack, against enumeration. The networks have more
// loops or more loads than those of proof_test.cpp, so that areas and knapsacks are not trivial.
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <set>

#include "lib/formulation/backbone.hpp"
#include "lib/formulation/families/band_secant.hpp"
#include "lib/formulation/outlet_split.hpp"
#include "lib/problems/restoration/methods.hpp"
#include "relight/io.hpp"
#include "tests/lib/random_island.hpp"

namespace relight::testing {
namespace {

// Long lines and weak droop, so that the voltage term decides the plan.
Network meshed_island(unsigned seed, int buses, int ties) {
  Random random(seed);
  const auto between = [&](double low, double high) {
    return low + (high - low) * random.uniform();
  };
  Network network{.base_kv = 11, .objective = {0.67, 0.33}, .load_model = {1.5, 1.5, 1, -1}};
  network.topology = TopologyRule::kWhole;
  const auto add_branch = [&](int from, int to, bool is_tie) {
    network.branches.push_back({.id = std::to_string(network.branches.size()),
                                .from = from,
                                .to = to,
                                .r_ohm = between(0.3, 3),
                                .x_ohm = between(0.3, 3),
                                .normally_open = is_tie});
  };
  for (int bus = 0; bus < buses; ++bus) {
    const double kw = bus == 0 ? 0 : 20 * (2 + random.below(10));
    network.buses.push_back({std::to_string(bus), kw, kw * between(0.4, 0.9)});
    if (bus > 0) add_branch(std::max(0, bus - 1 - random.below(3)), bus, false);
  }
  for (int tie = 0; tie < ties; ++tie) {
    const int from = random.below(buses);
    add_branch(from, (from + 2 + random.below(buses - 3)) % buses, true);
  }
  for (const int bus : {0, 1 + random.below(3)}) {
    network.generators.push_back(
        {"G" + std::to_string(bus), bus, 450, 520, 125000, between(7000, 14000), 3.3, -0.54});
  }
  return network;
}

// The model as stated, with nothing that only strengthens it.
ModelSpec plain_spec(const Subnetwork& subnetwork, bool binary_loads) {
  SolveOptions options = unaided();
  options.strategy.switches.disabled = {"ceilings", "voltage-spread", "load-counts"};
  ModelSpec spec = model_spec(subnetwork, Run(options));
  spec.binary_loads = binary_loads;
  return spec;
}

void for_each_tree(const Network& network, const std::function<void(const Plan&)>& visit) {
  graph::PartialForest forest(Grid(network).graph);
  graph::for_each_completion(forest, [&](const graph::PartialForest& tree) {
    Plan plan = normal_plan(network);
    plan.closed = tree.closed();
    visit(plan);
  });
}

double convex_objective(const Subnetwork& subnetwork, const ModelSpec& spec, const Plan& plan) {
  const auto solved =
      solve_fixed(subnetwork, spec, PerUnitPlan(subnetwork.grid, plan), Run(unaided()));
  return solved ? solved->objective : -kNoLimit;
}

// Returns the nodes that it took.
std::int64_t expect_search_finds(double optimum, const Subnetwork& subnetwork, bool binary_loads,
                                 const std::vector<std::string>& disabled = {}) {
  SolveOptions options = unaided();
  options.gap = 1e-6;
  options.strategy.switches.disabled = disabled;
  Run run(options);
  ModelSpec spec = model_spec(subnetwork, run);
  spec.binary_loads = binary_loads;
  const Stage stage = search_once(subnetwork, spec, {}, "search", run.work(10), run).stage;
  EXPECT_EQ(stage.ending, "solved");
  EXPECT_NEAR(stage.objective.value(), optimum, 1e-5);
  EXPECT_GE(stage.bound.value(), optimum - 1e-6);
  return stage.nodes;
}

double best_tree(const Subnetwork& subnetwork) {
  const ModelSpec spec = plain_spec(subnetwork, false);
  double best = -kNoLimit;
  for_each_tree(subnetwork.network, [&](const Plan& plan) {
    best = std::max(best, convex_objective(subnetwork, spec, plan));
  });
  return best;
}

TEST(Feeding, StageOneFindsTheBestTree) {
  const Subnetwork subnetwork = only_subnetwork(meshed_island(0, 8, 2));
  expect_search_finds(best_tree(subnetwork), subnetwork, false);
}

TEST(SlowFeeding, StageOneFindsTheBestTree) {
  for (unsigned seed = 0; seed < 12; ++seed) {
    SCOPED_TRACE(seed);
    const Subnetwork subnetwork = only_subnetwork(meshed_island(seed, 12, 4));
    expect_search_finds(best_tree(subnetwork), subnetwork, false);
  }
}

// The search trusts the model's suggestions, but checks them when a user's rule hands them in.
class CheckedSuggestions final : public search::BranchingRule {
 public:
  std::optional<search::Split> choose(const search::NodeView& node) override {
    const auto& model = dynamic_cast<const RestorationModel&>(node.model());
    const std::optional<search::Split> outlets = split_by_outlets(SolvedNode(model.data(), node));
    return outlets ? outlets : model.suggest_split(node);
  }
};

TEST(SlowFeeding, OutletsAndFeedingPathsLeaveOutNoForest) {
  const auto plugins = std::make_shared<Plugins>();
  plugins->rules.add<CheckedSuggestions>("checked", "");
  std::set<std::pair<TopologyRule, std::string>> kinds;
  for (unsigned seed = 0; seed < 8; ++seed) {
    SCOPED_TRACE(seed);
    Network network = meshed_island(seed, 12, 4);
    network.generators[1].bus = 11;
    if (seed % 2 == 1) network.topology = TopologyRule::kFree;
    const Subnetwork subnetwork = only_subnetwork(network);
    SolveOptions options = unaided();
    options.plugins = plugins;
    options.strategy.branching = "checked";
    options.on_node = [&](const std::string& /*search*/, const search::NodeRecord& node) {
      kinds.emplace(network.topology, node.split.substr(0, node.split.find(':')));
    };
    relight::Run run(options);
    EXPECT_NO_THROW(
        search_once(subnetwork, model_spec(subnetwork, run), {}, "search", run.work(0.1), run));
  }
  EXPECT_TRUE(kinds.contains({TopologyRule::kWhole, "outlets"}));
  EXPECT_TRUE(kinds.contains({TopologyRule::kFree, "outlets"}));
  EXPECT_TRUE(kinds.contains({TopologyRule::kWhole, "feeding-paths"}));
}

TEST(Feeding, ThePathsToABusAreThoseOfTheSpanningTrees) {
  for (unsigned seed = 0; seed < 5; ++seed) {
    Network network = meshed_island(seed, 9, 3);
    network.generators.pop_back();
    const Subnetwork subnetwork = only_subnetwork(network);
    const graph::Multigraph& graph = subnetwork.grid.graph;
    std::set<std::vector<int>> enumerated;  // Each as its branches, in rising order.
    for_each_tree(network, [&](const Plan& plan) {
      for (int bus = 1; bus < graph.vertex_count(); ++bus) {
        std::vector<int> path = graph.path(0, bus, plan.closed);
        std::ranges::sort(path);
        enumerated.insert(path);
      }
    });

    const RestorationModel model(subnetwork, plain_spec(subnetwork, true));
    const Declarations view(model.data(), nullptr);
    search::Domain root(model.variables(), model.topology());
    ASSERT_TRUE(root.settle());
    Backbone backbone = find_backbone(view, root).value();
    list_feeding_paths(view, root, backbone);
    const auto tied_path = [&](int bus) { return graph.path(0, bus, root.forest().closed()); };
    std::multiset<std::vector<int>> listed;
    const auto list = [&](std::vector<int> path) {
      std::ranges::sort(path);
      if (!path.empty()) listed.insert(path);
    };
    for (const int bus : backbone.closed.order) list(tied_path(bus));
    for (const UntiedArea& area : backbone.areas) {
      std::vector<std::vector<int>> branches;
      for (const FeedingPath& path : area.paths) {
        branches.push_back(path.before < 0 ? tied_path(path.tail) : branches[path.before]);
        branches.back().push_back(path.branch);
        list(branches.back());
      }
    }
    EXPECT_TRUE(std::ranges::equal(listed, enumerated)) << seed;
  }
}

// The loads' exponents make their laws concave and convex, and the band lies below, among and above
// the voltages.
Network with_other_laws(unsigned seed) {
  Network network = meshed_island(seed, 8, 3);
  if (seed % 2 == 1) network.generators.pop_back();
  network.load_model.a = std::array{1.5, 0.6, 3.0}[seed % 3];
  network.load_model.b = std::array{4.0, 1.0}[seed % 2];
  network.objective.v_desired_min = 0.96 + 0.015 * (seed % 5);
  network.objective.v_desired_max = network.objective.v_desired_min + 0.01;
  return network;
}

TEST(SlowFeeding, AnOuterModelAdmitsEveryExactStateAtEveryDepth) {
  for (unsigned seed = 0; seed < 10; ++seed) {
    SCOPED_TRACE(seed);
    const Subnetwork subnetwork = only_subnetwork(with_other_laws(seed));
    const std::vector<FeasiblePlan> valid = valid_plans(subnetwork);
    ASSERT_FALSE(valid.empty());
    ModelSpec spec = outer_model_spec(subnetwork, relight::Run(unaided()));
    spec.likely_v.assign(subnetwork.grid.size(), 0.93 + 0.015 * seed);
    const RestorationModel model(subnetwork, spec);
    Random random(seed);
    for (int sample = 0; sample < 60; ++sample) {
      const FeasiblePlan& plan = random.pick(valid);
      search::Restrictions some = fixings_of(model, plan.plan, LoadFixing::kAll);
      const double share = random.uniform();
      std::erase_if(some, [&](const search::Restriction&) { return random.uniform() < share; });
      search::Domain node(model.variables(), model.topology());
      ASSERT_TRUE(node.restrict(some) && node.settle());
      EXPECT_EQ(model.find_exclusion(node, exact_state_of(model, plan.plan), 1e-5 - plan.objective),
                std::nullopt);
    }
  }
}

TEST(BandSecant, IsAboveItsFunctionAndMeetsItAtTheBand) {
  const Subnetwork subnetwork = only_subnetwork(meshed_island(0, 5, 0));
  const RestorationModel model(subnetwork, outer_model_spec(subnetwork, relight::Run(unaided())));
  const ModelBus& bus = model.data().buses[2];
  const Interval band = Interval{0.99, 1.01}.squared();
  const search::Domain root(model.variables(), model.topology());
  Random random(0);
  for (int sample = 0; sample < 200; ++sample) {
    const auto any_v = [&] { return 0.9 + 0.2 * random.uniform(); };
    const Interval range = Interval::between(any_v(), any_v());
    const auto g = [centre = any_v()](double v) { return (v - centre) * (v - centre); };
    conic::Problem problem{.variables = root.variables()};
    problem.variables[bus.v.index] = {range.lo, range.hi};
    detail::NodeDraft draft(model.data(), root, problem);
    const BandSecant secant(ModelBuilder(draft), bus, g);
    const auto at = [&](const Expression& expression, double v) {
      double sum = expression.constant();
      for (const auto [variable, coefficient] : expression.terms())
        sum +=
            coefficient * (variable == bus.v.index ? v : std::max({0.0, band.lo - v, v - band.hi}));
      return sum;
    };
    for (int step = 0; step <= 50; ++step) {
      const double v = std::lerp(range.lo, range.hi, step / 50.0);
      EXPECT_GE(at(secant.line + secant.beyond, v), g(v) - 1e-15);
      EXPECT_GE(at(secant.most_in_band + secant.beyond, v), g(v) - 1e-15);
    }
    if (range.lo < band.lo && band.lo < range.hi) {
      EXPECT_NEAR(at(secant.line + secant.beyond, band.lo), g(band.lo), 1e-15);
    }
  }
}

double best_loads(const Subnetwork& subnetwork) {
  const ModelSpec spec = plain_spec(subnetwork, true);
  double best = -kNoLimit;
  for_each_plan(subnetwork.network, [&](const Plan& plan) {
    best = std::max(best, convex_objective(subnetwork, spec, plan));
  });
  return best;
}

TEST(LoadKnapsack, KeepsTheBestLoads) {
  const Subnetwork subnetwork = only_subnetwork(meshed_island(1, 7, 0));
  expect_search_finds(best_loads(subnetwork), subnetwork, true);
}

TEST(SlowLoadKnapsack, KeepsTheBestLoadsAndSavesNodes) {
  std::int64_t saved = 0;
  for (unsigned seed = 0; seed < 8; ++seed) {
    SCOPED_TRACE(seed);
    Network network = meshed_island(seed, 11, 0);
    if (seed % 4 == 3) network.buses[1].p_kw += 0.0001;  // The loads then have no common unit.
    const Subnetwork subnetwork = only_subnetwork(network);
    const double optimum = best_loads(subnetwork);
    saved += expect_search_finds(optimum, subnetwork, true, {"load-knapsack"}) -
             expect_search_finds(optimum, subnetwork, true);
  }
  EXPECT_GT(saved, 0);
}

TEST(VoltageSpread, GoesWithTheLawThatItRestates) {
  const auto plugins = std::make_shared<Plugins>();
  plugins->formulations.add("own", plugins->formulations["soc"].without("voltage-drops"));
  const auto is_used = [&](const char* formulation) {
    const relight::Run run({.plugins = plugins, .formulation = formulation});
    EXPECT_EQ(run.uses("inflow-drops"), run.uses("voltage-spread"));
    return run.uses("voltage-spread");
  };
  EXPECT_TRUE(is_used("soc"));
  EXPECT_TRUE(is_used("hull"));
  EXPECT_FALSE(is_used("own"));
}

TEST(SlowPure, RunsTheTwoStagesAloneAndToTheirEnd) {
  const Result result = solve(read_case("ieee33-case4"), {.effort = 1e-3, .pure = true});
  std::string steps;
  for (const Stage& stage : result.stages) steps += stage.name + ": " + stage.ending + "; ";
  EXPECT_EQ(steps, "stage1: solved; stage2: solved; repair: valid plan; ");
  EXPECT_TRUE(result.state.valid);
}

}  // namespace
}  // namespace relight::testing
