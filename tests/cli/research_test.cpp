#include <algorithm>

#include "tests/cli/program.hpp"

namespace relight::testing {
namespace {

const std::string kSmallSearch = " ieee33-case1 --method misocp --threads 1 --effort 0.05 --quiet ";

const Json& stage_named(const Json& result, const std::string& name) {
  const auto& stages = result.at("stages").items();
  return *std::ranges::find(stages, name,
                            [](const Json& stage) { return stage.at("name").string(); });
}

TEST_F(Program, ADumpedNodeSolvesToTheBoundInTheLog) {
  ASSERT_EQ(relight("solve" + kSmallSearch +
                    "--search-effort 0.01 --node-log log.csv --dump-nodes nodes --dump-node 0")
                .status,
            0);
  const std::string log = read_text(folder / "log.csv");
  const std::string root = "misocp-1,0,-1,0,";
  ASSERT_NE(log.find(root), std::string::npos);
  const double bound = std::stod(log.substr(log.find(root) + root.size()));
  EXPECT_NEAR(relight("conic nodes/misocp-1-node0.cbf --json -").json().at("objective").number(),
              bound, 1e-4);
}

TEST_F(Program, TheExportedRootIsTheFirstRungOfTheLadder) {
  ASSERT_EQ(relight("export ieee33-case1 --model root -o root.cbf").status, 0);
  const Json study =
      relight("tightness ieee33-case1 --effort 0.02 --disable feedback --csv t.csv --json -")
          .json();
  EXPECT_NEAR(relight("conic root.cbf --json -").json().at("objective").number(),
              study.at("integrality").at("ladder").items()[0].at("bound").number(), 1e-4);
  EXPECT_NE(read_text(folder / "t.csv").find(",,verdict,exact\n"), std::string::npos);
  EXPECT_EQ(relight("export ieee33-case1 -o root.mps").status, 2);
}

TEST_F(Program, AnUnknownPlugInIsRefusedWithTheKnownOnes) {
  for (const auto& [flag, known] : {std::pair{"--branching", "reliability"},
                                    {"--selection", "hybrid"},
                                    {"--disable", "diving"}}) {
    const Outcome outcome = relight(std::string("solve ieee33-case1 ") + flag + " nonesuch");
    EXPECT_EQ(outcome.status, 2);
    EXPECT_NE(outcome.err.find(known), std::string::npos) << outcome.err;
    EXPECT_NE(relight("list").out.find(known), std::string::npos);
  }
}

TEST_F(Program, CompareRunsEachRuleAndSeed) {
  const Json runs =
      relight("compare" + kSmallSearch +
              "--search-effort 0.01 --rule reliability --rule pseudo-cost --seeds 2 --json -")
          .json()
          .at("runs");
  ASSERT_EQ(runs.items().size(), 4);
  EXPECT_EQ(runs.items()[3].at("rule").string(), "pseudo-cost");
  EXPECT_EQ(runs.items()[3].at("seed").number(), 1);
  EXPECT_LE(runs.items()[3].at("primal_integral").number(), runs.items()[3].at("seconds").number());
}

class SlowExample : public Program {
 protected:
  Json example(const std::string& command) const {
    return shell("'" RELIGHT_EXAMPLES "'/" + command + " --json -").json();
  }
};

TEST_F(SlowExample, TheRuleReachesTheBuiltInOptimumAndKeepsTheDebugPlan) {
  const std::string search = "solve ieee33-scenario1 --method misocp ";
  ASSERT_EQ(relight(search + "--json best.json").status, 0);
  const Json usual = stage_named(Json::parse(read_text(folder / "best.json")), "misocp");
  const Json own = stage_named(
      example("heaviest_switch " + search +
              "--branching heaviest-switch --disable annealed-start --debug-plan best.json"),
      "misocp");
  EXPECT_EQ(own.at("ending").string(), "solved");
  EXPECT_NEAR(own.at("objective").number(), usual.at("objective").number(), 2e-4);
}

TEST_F(SlowExample, TheCutsBurnLess) {
  const auto burnt = [&](const std::string& flags) {
    return example("current_cap tightness ieee33-light-cdc " + flags)
        .at("cones")
        .at("fictitious_kw")
        .number();
  };
  EXPECT_LT(burnt("--enable current-cap"), 0.99 * burnt(""));
}

}  // namespace
}  // namespace relight::testing
