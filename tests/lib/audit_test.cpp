#include <gtest/gtest.h>

#include <cmath>
#include <map>

#include "relight/io.hpp"
#include "tests/lib/own_plugins.hpp"
#include "tests/lib/random_island.hpp"

// Whatever cuts off a valid plan is named, and nothing else is.
namespace relight::testing {
namespace {

constexpr std::array kEveryMethod{Method::kTsifo, Method::kMisocp, Method::kGlobal};

Plan best_plan_of(const Network& network) {
  return solve(network, {.threads = 1, .effort = 0.3}).plan;
}

int first_served(const Plan& plan) {
  return static_cast<int>(std::ranges::find(plan.served, true) - plan.served.begin());
}

// Each kind of plug-in that can forbid serving a load.
std::vector<SolveOptions> forbidding(int bus, const SolveOptions& options) {
  return {with_own({.add = [=](ModelBuilder& m, Variable) { m.add(m.buses()[bus].served <= 0); }},
                   options),
          with_own({.add =
                        [=](ModelBuilder& m, Variable) {
                          m.restrict(m.buses()[bus].served, {0, 0});
                        }},
                   options),
          with_own(
              {.declare =
                   [](Declarations& m) {
                     return m.continuous("t", {0, 0.25});
                   },
               .cut = [=](CutBuilder& m, Variable t) { m.add_global(m.buses()[bus].served <= t); }},
              options),
          with_raw_rows(
              [=](const ModelIndex& i, conic::Problem& p) {
                p.add_row(0, {{i.buses[bus].served, 1}}, 0);
              },
              options)};
}

TEST(Audit, ARowThatCutsOffTheRunsOwnPlanIsNamedAndNoOptimumIsClaimed) {
  const Network network = random_island(2);
  const int bus = first_served(best_plan_of(network));
  for (const Method method : kEveryMethod) {
    for (const SolveOptions& options :
         forbidding(bus, {.method = method, .threads = 1, .effort = 0.3})) {
      const Result result = solve(network, options);
      EXPECT_TRUE(warns(result, "\"own\" cuts off a valid plan that this run found"));
      EXPECT_EQ(result.status, Status::kFeasible);
      EXPECT_FALSE(result.bound);
      EXPECT_TRUE(result.state.valid);
    }
  }
}

TEST(Audit, TheDebugPlanNamesTheFamilyOrCutUnderEveryMethod) {
  const Network network = random_island(2);
  SolveOptions plain = unaided();
  plain.debug_plan = best_plan_of(network);
  for (const Method method : kEveryMethod) {
    plain.method = method;
    for (const SolveOptions& options : forbidding(first_served(*plain.debug_plan), plain)) {
      const Result result = solve(network, options);
      EXPECT_TRUE(warns(result, "\"own\" cuts off the debug plan"));
      EXPECT_EQ(result.status, Status::kFeasible);
    }
  }
}

TEST(Audit, ARowThatIsWrongOnlyInsideTheTreeIsFound) {
  const Network network = random_island(2);
  const Hooks wrong_between_root_and_leaves{.add = [](ModelBuilder& m, Variable) {
    const auto undecided = [&](const ModelBranch& b) { return !m.is_open(b) && !m.is_closed(b); };
    const auto decided = [&](const ModelBranch& b) {
      return !undecided(b) && m.topology().chain_of[b.index] >= 0;
    };
    const auto is_free = [&](const ModelBus& bus) { return m.bounds(bus.served).width() > 0; };
    if (std::ranges::any_of(m.branches(), decided) && std::ranges::any_of(m.buses(), is_free))
      m.add(m.buses()[0].v <= 0.5);
  }};
  const Result result = solve(
      network, with_own(wrong_between_root_and_leaves, {.method = Method::kGlobal, .threads = 1}));
  EXPECT_TRUE(warns(result, "the family \"own\" cuts off a valid plan"));
  EXPECT_EQ(result.status, Status::kFeasible);
}

TEST(Audit, SoIsAFamilyTakenOutOfWhatIsCalledARelaxation) {
  const auto plugins = std::make_shared<Plugins>();
  plugins->formulations.add("own",
                            plugins->formulations["soc"].without("generators").as_relaxation());
  const Result result =
      solve(random_island(2),
            {.method = Method::kGlobal, .effort = 0.1, .plugins = plugins, .formulation = "own"});
  EXPECT_TRUE(warns(result, "cuts off a valid plan"));
  EXPECT_FALSE(result.bound);
}

TEST(SlowAudit, AGlobalCutFromANodeThatDoesNotHoldThePlanIsNamed) {
  SolveOptions options = unaided();
  options.method = Method::kGlobal;
  options.search_effort = 1e-3;
  int caught = 0;
  for (unsigned seed = 0; seed < 40 && caught < 3; ++seed) {
    const int bus = 1 + static_cast<int>(seed % 5);
    bool was_added = false;
    // It is true only where the load is shed, and there the separator's own variable violates it.
    const Hooks hooks{.declare =
                          [](Declarations& m) {
                            return m.continuous("t", {0, 1});
                          },
                      .cut =
                          [&](CutBuilder& m, Variable t) {
                            if (m.bounds(m.buses()[bus].served).hi > 0 || m.value(t) < 0.2) return;
                            m.add_global(t + 2 * m.buses()[bus].served <= 0.1);
                            was_added = true;
                          }};
    const Result result = solve(random_island(seed), with_own(hooks, options));
    if (!was_added || !result.plan.served[bus]) continue;
    EXPECT_TRUE(warns(result, "a cut of the separator \"own\" cuts off a valid plan")) << seed;
    ++caught;
  }
  EXPECT_GT(caught, 0);
}

TEST(Audit, SoIsASplitThatLeavesOutAChild) {
  class Lopsided final : public Family {
    std::optional<search::Split> split(const SolvedNode& node) const override {
      for (const ModelBus& bus : node.buses()) {
        if (node.bounds(bus.served).width() > 0)
          return search::Split{{{search::Restriction::fix(bus.served.index, 0)}}};
      }
      return std::nullopt;
    }
  };
  const auto plugins = std::make_shared<Plugins>();
  plugins->formulations.add("own", plugins->formulations["soc"]
                                       .without("voltage-dominance")
                                       .with<Lopsided>("own")
                                       .as_relaxation());
  const Result result =
      solve(random_island(2),
            {.method = Method::kGlobal, .effort = 0.1, .plugins = plugins, .formulation = "own"});
  EXPECT_TRUE(warns(result, "a split by the family \"own\" cuts off"));
}

TEST(Audit, SoIsATermThatLowersTheObjective) {
  const Hooks penalty{
      .add = [](ModelBuilder& m, Variable) { m.add_to_objective(-0.01 * m.buses()[0].v); }};
  const Result result =
      solve(random_island(2), with_own(penalty, {.method = Method::kGlobal, .threads = 1}));
  EXPECT_TRUE(warns(result, "the family \"own\" cuts off a valid plan"));
  EXPECT_FALSE(result.bound);
}

using Kind = bool (*)(const conic::Variable& at_root);

// Halves the first variable of a kind at the root.
class SplitsOn final : public search::BranchingRule {
 public:
  explicit SplitsOn(Kind kind) : is_of_kind_(kind) {}

  std::optional<search::Split> choose(const search::NodeView& node) override {
    const auto& variables = node.model().variables();
    const int v =
        static_cast<int>(std::ranges::find_if(variables, is_of_kind_) - variables.begin());
    const double middle = (variables[v].lower + variables[v].upper) / 2;
    if (node.depth() > 0 || !std::isfinite(middle)) return std::nullopt;
    return search::Split{{{{v, -kNoLimit, middle}}, {{v, middle, kNoLimit}}}};
  }

 private:
  Kind is_of_kind_;
};

// Prunes each node that is below a split on a variable of that kind, and not a child of the root.
class PrunesBelow final : public search::Propagator {
 public:
  explicit PrunesBelow(Kind kind) : is_of_kind_(kind) {}

  Next after_solve(const search::NodeView& node, search::Domain& domain) override {
    for (int v = 0; v < std::ssize(domain.variables()) && node.depth() > 1; ++v) {
      const conic::Variable& root = node.model().variables()[v];
      if (is_of_kind_(root) && (domain.lower(v) > root.lower || domain.upper(v) < root.upper))
        return Next::kPrune;
    }
    return Next::kBranch;
  }

 private:
  Kind is_of_kind_;
};

TEST(SlowAudit, TheDebugPlanIsFollowedBelowEveryKindOfSplit) {
  const Network network = read_case("ieee33-scenario1");
  SolveOptions options{
      .polish = false, .threads = 2, .search_effort = 0.1, .debug_plan = best_plan_of(network)};
  options.strategy = {.branching = "own",
                      .switches = {.disabled = {"annealed-start", "diving", "reduced-cost-fixing",
                                                "bound-tightening"}}};
  const std::map<std::string, Kind> kinds{
      {"a count of loads", [](const conic::Variable& v) { return v.integer && v.upper > 1; }},
      {"the highest attachment bus", [](const conic::Variable& v) { return v.upper == kNoLimit; }},
      {"a voltage", [](const conic::Variable& v) { return !v.integer && v.upper < kNoLimit; }}};
  for (const auto& [name, kind] : kinds) {
    const auto plugins = std::make_shared<Plugins>();
    plugins->rules.add({"own", "", [is = kind] { return std::make_unique<SplitsOn>(is); }});
    plugins->propagators.add(
        {"own", "", [is = kind] { return std::make_unique<PrunesBelow>(is); }});
    options.plugins = plugins;
    for (const Method method : {Method::kMisocp, Method::kGlobal}) {
      options.method = method;
      const Result result = solve(network, options);
      EXPECT_TRUE(warns(result, "the propagator \"own\" cuts off the debug plan")) << name;
      EXPECT_EQ(result.status, Status::kFeasible) << name;
    }
  }
}

void expect_no_false_alarm(unsigned seed) {
  const Network network = random_island(seed);
  // Both hold for every plan. The integer is a count that the search may split on.
  const Hooks valid{
      .declare =
          [](Declarations& m) {
            return m.integer("n", {0, 3});
          },
      .add =
          [](ModelBuilder& m, Variable n) {
            m.add(n == m.buses()[1].served + m.buses()[2].served + m.buses()[3].served);
          },
      .cut =
          [](CutBuilder& m, Variable) {
            for (const ModelGenerator& g : m.generators())
              m.add_global(g.p + g.q <= 1.4143 * g.s_max);
          }};
  SolveOptions options = with_own(valid, unaided());
  options.threads = 1 + static_cast<int>(seed % 2);
  options.formulation = seed % 3 == 0 ? "hull" : "soc";
  if (seed % 5 == 0) options.strategy.switches.enabled = {"loss-secants"};
  options.debug_plan = best_plan_of(network);
  for (const Method method : kEveryMethod) {
    options.method = method;
    const Result result = solve(network, options);
    EXPECT_FALSE(warns(result, "no bound or optimum")) << seed << ": " << result.warnings.back();
    EXPECT_EQ(result.bound.has_value(),
              method == Method::kGlobal || result.status == Status::kOptimal)
        << seed;
  }
}

TEST(Audit, ValidRowsRaiseNoAlarm) { expect_no_false_alarm(0); }

TEST(SlowAudit, ValidRowsRaiseNoAlarm) {
  for (unsigned seed = 1; seed < 60; ++seed) expect_no_false_alarm(seed);
}

}  // namespace
}  // namespace relight::testing
