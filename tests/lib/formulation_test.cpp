#include <gtest/gtest.h>

#include <cmath>

#include "lib/problems/restoration/feedback.hpp"
#include "relight/io.hpp"
#include "tests/lib/own_plugins.hpp"
#include "tests/lib/random_island.hpp"

// The built-in formulations against enumeration and each other, and the model builder as a user
// meets it.
namespace relight::testing {
namespace {

SolveOptions formulated(const std::string& formulation, Method method = Method::kMisocp) {
  SolveOptions options = unaided();
  options.formulation = formulation;
  options.method = method;
  return options;
}

ConvexStage searched(const Subnetwork& subnetwork, const SolveOptions& options) {
  Run run(options);
  return search_once(subnetwork, model_spec(subnetwork, run), {}, "misocp", run.work(10), run);
}

// Returns how much lower the hull's root bound is.
double expect_hull_equals_soc(unsigned seed) {
  SCOPED_TRACE(seed);
  const Subnetwork subnetwork = only_subnetwork(random_island(seed));
  const ConvexStage soc = searched(subnetwork, formulated("soc"));
  const ConvexStage hull = searched(subnetwork, formulated("hull"));
  EXPECT_EQ(hull.stage.ending, soc.stage.ending);
  if (!soc.stage.objective) return 0;
  EXPECT_NEAR(hull.stage.objective.value(), *soc.stage.objective,
              1e-4 * std::abs(*soc.stage.objective) + 1e-5);
  // A root stops being solved once the first incumbent cuts it off, so these are solved apart.
  const auto root_bound = [&](const char* formulation) {
    const Run run(formulated(formulation));
    return -conic::Solver()
                .solve(RestorationModel(subnetwork, model_spec(subnetwork, run))
                           .root_relaxation()
                           .value())
                .bound;
  };
  const double gain = root_bound("soc") - root_bound("hull");
  EXPECT_GE(gain, -1e-6);
  return gain;
}

TEST(Formulation, TheHullHasTheOptimumOfSoc) { expect_hull_equals_soc(2); }

TEST(SlowFormulation, TheHullHasTheOptimumOfSocAndNeverAWeakerRoot) {
  int stronger = 0;
  for (unsigned seed = 0; seed < 100; ++seed)
    stronger += expect_hull_equals_soc(seed) > 1e-5 ? 1 : 0;
  EXPECT_GT(stronger, 10);
}

void expect_true_bounds(unsigned seed) {
  const Network network = random_island(seed);
  const Subnetwork subnetwork = only_subnetwork(network);
  const std::vector<FeasiblePlan> plans = valid_plans(subnetwork);
  if (plans.empty()) return;
  const double optimum = std::ranges::max(plans, {}, &FeasiblePlan::objective).objective;
  for (const std::string name : {"soc", "hull", "transport"}) {
    SCOPED_TRACE(name + ", seed " + std::to_string(seed));
    SolveOptions options = formulated(name, Method::kGlobal);
    if (name == "transport") options.search_effort = 0.001;  // It never closes.
    if (seed % 3 == 1) options.strategy.switches.enabled = {"loss-secants"};
    const Result result = solve(network, options);
    EXPECT_GE(result.bound.value(), optimum - 1e-9);
    EXPECT_TRUE(name == "transport" || *result.gap < 1e-3) << *result.gap;

    // The result's bound is at least its own plan's, so the definition is tested as well.
    const RestorationModel outer(subnetwork, outer_model_spec(subnetwork, Run(options)));
    search::Domain root(outer.variables(), outer.topology());
    root.settle();
    for (std::size_t k = 0; k < plans.size(); k += 1 + plans.size() / 8) {
      for (const search::Domain& domain :
           {root, leaf_of(outer, plans[k].plan, LoadFixing::kAll).value()})
        EXPECT_EQ(outer.find_exclusion(domain, exact_state_of(outer, plans[k].plan),
                                       1e-6 - plans[k].objective),
                  std::nullopt);
    }
  }
}

TEST(Formulation, EachRelaxationBoundsTheEnumeratedOptimum) { expect_true_bounds(1); }

TEST(SlowFormulation, EachRelaxationBoundsTheEnumeratedOptimum) {
  for (unsigned seed = 2; seed < 60; ++seed) expect_true_bounds(seed);
}

TEST(Formulation, OnlyARelaxationMayGiveABound) {
  const auto plugins = std::make_shared<Plugins>();
  plugins->formulations.add("edited", plugins->formulations["soc"].without("load-counts"));
  for (const char* name : {"lindistflow", "paper", "edited"}) {
    SolveOptions options = formulated(name);
    options.plugins = plugins;
    const Result result = solve(random_island(2), options);
    EXPECT_TRUE(result.state.valid);
    EXPECT_FALSE(result.bound);
    options.method = Method::kGlobal;
    EXPECT_THROW(solve(random_island(2), options), InputError) << name;
  }
  const Formulation soc = plugins->formulations["soc"];
  EXPECT_THROW(soc.without("nonesuch"), InputError);
  EXPECT_THROW(soc.with<Family>("loads"), InputError);
  EXPECT_THROW(plugins->formulations.add("soc", soc), InputError);
}

TEST(Formulation, AUsersFamilyRunsThoughTheOneThatItReplacesIsSwitchedOff) {
  const auto plugins = std::make_shared<Plugins>();
  const Hooks bonus{.add = [](ModelBuilder& model, Variable) { model.add_to_objective(7); }};
  plugins->formulations.add("own",
                            plugins->formulations["soc"].replacing(
                                {"loss-cuts", [&] { return std::make_shared<Hooked>(bonus); }}));
  SolveOptions options = formulated("own");
  options.plugins = plugins;
  const Subnetwork subnetwork = only_subnetwork(random_island(2));
  EXPECT_NEAR(searched(subnetwork, options).stage.objective.value(),
              searched(subnetwork, formulated("soc")).stage.objective.value() + 7, 1e-3);
}

TEST(Formulation, AResultRecordsTheOptionsInEffect) {
  const auto options_of = [](SolveOptions options) {
    options.effort = 1e-4;
    const Result result = solve(random_island(2), options);
    return std::map(result.options.begin(), result.options.end());
  };
  SolveOptions global{.method = Method::kGlobal, .loss_penalty = 0.5};
  global.strategy.switches = {{"printed-tangent", "feedback"}, {"all"}};
  EXPECT_EQ(options_of(global).at("techniques"), "load-envelopes loss-cuts");
  EXPECT_EQ(options_of(global).at("loss_penalty"), "0");

  SolveOptions paper = formulated("paper");
  paper.strategy.switches.enabled = {"ceilings"};
  EXPECT_EQ(options_of(paper).at("formulation"), "paper");
  EXPECT_EQ(options_of(paper).at("techniques"),
            "recovery warm-starts rough-solves feeding-paths ceilings printed-tangent diving "
            "reduced-cost-fixing load-knapsack");
  EXPECT_EQ(options_of(formulated("transport")).at("techniques").find("ceilings"),
            std::string::npos);
}

// With everything served and no voltage term, the objective is what the user's family adds.
Network ample_island() {
  Network network = random_island(3);
  network.objective = {.load_weight = 100};
  network.load_model = {};
  return network;
}

double own_optimum(const Network& network, const Hooks& hooks) {
  return searched(only_subnetwork(network), with_own(hooks, {.gap = 1e-7, .threads = 2}))
      .stage.objective.value();
}

TEST(ModelBuilder, AnIntegerVariableIsBranchedOnAndAConeHolds) {
  const Hooks disc{.declare =
                       [](Declarations& model) {
                         return model.integer("n", {0, 9});
                       },
                   .add =
                       [](ModelBuilder& model, Variable n) {
                         model.add_cone({n, 3}, 6.5);  // n ≤ 5.77
                         model.add_to_objective(n + 10);
                       }};
  EXPECT_NEAR(own_optimum(ample_island(), disc) - own_optimum(ample_island(), {}), 15, 1e-3);
}

TEST(ModelBuilder, ADemandJoinsTheBalanceAsAnInjectionOfTheNetworkDoes) {
  for (const unsigned seed : {1, 2, 4, 8, 10}) {
    Network network = random_island(seed);
    const Hooks battery{.connect = [](ModelBuilder& model, Variable) {
      model.add_demand(model.buses()["4"], -600 / model.base_kw(), -500 / model.base_kw());
    }};
    const double own = own_optimum(network, battery);
    network.injections.push_back({"battery", 4, 600, 500, std::nullopt, false});
    EXPECT_NEAR(own, own_optimum(network, {}), 1e-5) << seed;
  }
}

TEST(ModelBuilder, TheFlowsBoundsMakeRoomForADemandFarAboveTheNetworksOwn) {
  Network network{.base_kv = 11,
                  .buses = {{"grid"}, {"far", 10}},
                  .branches = {{"line", 0, 1, 0.01, 0.01}},
                  .substations = {{"grid", 0}}};
  const Hooks charger{.declare =
                          [](Declarations& model) {
                            return model.continuous("p", {0, 2000 / model.base_kw()});
                          },
                      .connect =
                          [](ModelBuilder& model, Variable p) {
                            model.add_demand(model.buses()["far"], p, 0);
                            model.add_to_objective(model.base_kw() / 1000 * p);
                          }};
  EXPECT_NEAR(own_optimum(network, charger), 2.01, 1e-5);
}

TEST(ModelBuilder, TheFrequencyIsReadByABusId) {
  Network network = random_island(2);
  const double free = own_optimum(network, {});
  const double own = own_optimum(network, {.add = [](ModelBuilder& model, Variable) {
                                   model.add(model.buses()["3"].f() >= 1.0035);
                                 }});
  network.limits.f_min = 1.0035;
  EXPECT_NEAR(own, own_optimum(network, {}), 1e-5);
  EXPECT_LT(own, free - 0.01);
}

TEST(ModelBuilder, ASwitchedRowHoldsOnlyWhileItsBranchIsClosed) {
  Network network = random_island(2);
  const double free = own_optimum(network, {});
  // No closed branch can meet the row, so it is as good as a fault.
  for (const char* id : {"0", "1", "3", "5"}) {
    Network faulted = network;
    add_fault(faulted, id);
    if (Components(faulted).all.size() > 1) continue;
    const double own = own_optimum(network, {.add = [&](ModelBuilder& model, Variable) {
                                     const ModelBranch& branch = model.branches()[id];
                                     model.if_closed(branch, branch.v_to - branch.p >= 50);
                                   }});
    EXPECT_NEAR(own, own_optimum(faulted, {}), 1e-5) << id;
    if (own < free - 1e-4) return;
  }
  ADD_FAILURE() << "no fault mattered";
}

TEST(Expression, FollowsAlgebraAtAnyLength) {
  const Variable x{0};
  const Variable y{1};
  Expression sum = 2 * (x - 3 * y + 1) / 4;
  for (int doublings = 0; doublings < 4; ++doublings) sum += sum;
  const auto [expression, allowed] = sum <= -y + 5;
  double value = expression.constant();
  for (const auto [variable, coefficient] : expression.terms())
    value += coefficient * (variable == 0 ? 7 : 2);
  EXPECT_EQ(value, 8 * (7 - 3 * 2 + 1) - (-2 + 5));
  EXPECT_EQ(allowed.lo, -kNoLimit);
  EXPECT_EQ(allowed.hi, 0);
}

void expect_refusal(const SolveOptions& options, const std::string& cause) {
  try {
    solve(random_island(2), options);
    ADD_FAILURE() << "accepted: " << cause;
  } catch (const InputError& error) {
    const std::string message = error.what();
    EXPECT_NE(message.find("\"own\": "), std::string::npos) << message;
    EXPECT_NE(message.find(cause), std::string::npos) << message;
  }
}

TEST(ModelBuilder, AMistakeIsRefusedWithThePlugInsNameAndTheCause) {
  const double nan = std::nan("");
  const auto refused = [](const Hooks& hooks, const std::string& cause) {
    expect_refusal(with_own(hooks, formulated("soc")), cause);
  };
  const auto unbounded = [](Declarations& model) { return model.continuous("t"); };
  refused({.add = [](ModelBuilder& m, Variable undeclared) { m.add(undeclared <= 1); }},
          "no variable with the index -1");
  refused({.add = [](ModelBuilder& m, Variable) { m.add_to_objective(Variable{9999}); }},
          "index 9999");
  refused({.add = [](ModelBuilder& m, Variable) { m.buses()[6]; }}, "no bus with the index 6");
  refused({.add = [](ModelBuilder& m, Variable) { m.branches()["S1"]; }}, "no branch \"S1\"");
  refused({.add = [&](ModelBuilder& m, Variable) { m.add(nan * m.buses()[0].v <= 1); }},
          "\"v_0\" is nan");
  refused({.add = [&](ModelBuilder& m, Variable) { m.add(m.buses()[0].v <= nan); }}, "nan");
  refused({.add = [&](ModelBuilder& m, Variable) { m.add_cone({m.buses()[0].v}, nan); }}, "nan");
  refused({.add =
               [&](ModelBuilder& m, Variable) {
                 m.restrict(m.buses()[0].v, {nan, 1});
               }},
          "not a number");
  refused({.add = [](ModelBuilder& m, Variable) { m.times({}); }}, "no product");
  refused({.add = [](ModelBuilder& m, Variable) { m.add_demand(m.buses()[0], 1, 0); }},
          "connect()");
  refused({.connect =
               [](ModelBuilder& m, Variable) {
                 m.add_demand(m.buses()[0], 1, 0, {{{2, 0}, {0, 0}}});
               }},
          "enclosure");
  refused({.add =
               [](ModelBuilder& m, Variable) {
                 m.add({m.buses()[0].v, {2, 1}});
               }},
          "cannot have the bounds");
  refused({.add = [](ModelBuilder& m, Variable) { m.add(std::vector<Variable>().at(3) <= 1); }},
          "out of range");
  refused({.add =
               [](ModelBuilder& m, Variable undeclared) {
                 m.restrict(m.buses()[0].v, {5, 6});
                 m.add_to_objective(undeclared);
               }},
          "no variable");
  refused({.declare =
               [](Declarations& m) {
                 return m.integer("n", {0.2, 0.8});
               }},
          "no whole number");
  refused({.declare =
               [](Declarations& m) {
                 m.product(m.continuous("t", {0, 1}), m.buses()[0].v);
                 return Variable();
               }},
          "not binary");
  refused({.declare = unbounded, .add = [](ModelBuilder& m, Variable t) { m.add(t >= 0); }},
          "\"t\" is used while it is unbounded");
  refused({.declare = unbounded, .cut = [](CutBuilder& m, Variable t) { m.add_global(t >= 1); }},
          "declared unbounded");
  refused({.cut = [&](CutBuilder& m, Variable) { m.add_local(nan * m.buses()[0].v >= 1); }},
          "not finite");
  refused({.declare = [](Declarations& m) { return m.integer("n", {0, kNoLimit}); }}, "unbounded");
  refused({.declare =
               [](Declarations& m) {
                 return m.continuous("t", {1, 0});
               }},
          "cannot have the bounds");
  refused({.declare = [&](Declarations& m) { return unbounded(m), unbounded(m); }},
          "two variables are named");
}

TEST(ModelBuilder, SoIsAConstraintFamilysMistake) {
  const auto refused = [](const RawRows& rows, const std::string& cause) {
    expect_refusal(with_raw_rows(rows, formulated("soc")), cause);
  };
  refused(
      [](const ModelIndex&, conic::Problem& p) {
        p.add_variable({0, 1});
      },
      "cannot add variables");
  refused(
      [](const ModelIndex&, conic::Problem& p) {
        p.add_row(0, {{9999, 1}}, 1);
      },
      "does not exist");
  refused(
      [](const ModelIndex&, conic::Problem& p) {
        p.add_row(0, {{0, std::nan("")}}, 1);
      },
      "not finite");
  refused(
      [](const ModelIndex& i, conic::Problem& p) { p.variables[i.buses[1].v].upper = kNoLimit; },
      "\"v_1\" unbounded");
}

}  // namespace
}  // namespace relight::testing
