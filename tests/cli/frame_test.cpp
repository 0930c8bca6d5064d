#include "tests/cli/program.hpp"

namespace relight::testing {
namespace {

const char* const kFeeder =
    "branch,from_bus,to_bus,r_ohm,x_ohm,p_kw,q_kvar,normally_open\n"
    "A,0,1,1,1,100,0,0\nB,1,2,1,1,200,0,0\nT,0,2,1,1,0,0,1\n";

TEST_F(Program, HelpVersionAndListAreAnswers) {
  for (const auto& [arguments, part] : {std::pair{"--help", "convert"},
                                        {"flow --help", "--plan FILE"},
                                        {"--version", "relight 0."},
                                        {"list", "tpc83-scenario2"}}) {
    const Outcome outcome = relight(arguments);
    EXPECT_EQ(outcome.status, 0);
    EXPECT_TRUE(contains(outcome.out, part));
  }
}

TEST_F(Program, BadUsageOrInputIsStatusTwoAndAMessage) {
  folder.put("broken.json", "{\n\"buses\": [");
  for (const auto& [arguments, part] :
       {std::pair{"", "no command given"},
        {"flwo x", R"(did you mean "flow")"},
        {"flow", "CASE is required"},
        {"flow ieee33-case1 --frob", "--frob"},
        {"flow ieee33-case1 --base-kv 1x",
         R"(--base-kv: expected a number of 0 or more, not "1x")"},
        {"flow ieee33-case1 --fault S1 --fault S99", R"(cannot fault "S99")"},
        {"flow ieee33-case1 --plan none.json", "none.json: cannot read"},
        {"flow ieee33-case1 --json none/out.json", "none/out.json: cannot write"},
        {"flow broken.json", "broken.json: broken JSON: parse error at line 2"},
        {"convert broken.json -o ./broken.json", "would replace the input"}}) {
    const Outcome outcome = relight(arguments);
    EXPECT_EQ(outcome.status, 2) << arguments;
    EXPECT_EQ(outcome.out, "");
    EXPECT_TRUE(contains(outcome.err, part));
  }
}

TEST_F(Program, FlowReportsAPlanAndItsSwitchingOrder) {
  folder.put("feeder.csv", kFeeder);
  folder.put("plan.json", R"({"closed": ["B", "T"], "served": ["2"]})");
  ASSERT_EQ(relight("convert feeder.csv --base-kv 10 --fault A -o case.json").status, 0);
  const Outcome outcome = relight("flow case.json --plan plan.json --json result.json");
  EXPECT_EQ(outcome.status, 0);
  EXPECT_TRUE(contains(outcome.out, "200.0 kW: 1 of 2 loads"));
  EXPECT_TRUE(
      contains(outcome.out,
               "  1  isolate  A (0 - 1)\n  2  shed     the load at 1\n  3  close    T (0 - 2)\n"));
  const Json again = relight("flow case.json --plan result.json --json -").json();
  EXPECT_EQ(again.dump(), read_text(folder / "result.json"));
  EXPECT_NEAR(again.at("loss_kw").number(), 0.4016, 1e-4);  // (200 kW / 10 kV)² × 1 Ω / U²
  EXPECT_EQ(again.at("switching").items().at(2).at("branch").string(), "T");
}

TEST_F(Program, AnInvalidPlanIsStatusOneWithItsViolations) {
  const Outcome outcome = relight("flow ieee33-case4 --json -");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_FALSE(outcome.json().at("valid").boolean());
  EXPECT_TRUE(contains(outcome.json().at("violations").dump(), "DG1"));
}

TEST_F(Program, AWriteThatFailsMidwayLeavesTheOldFile) {
  folder.put("case.json", "old");
  const Outcome outcome = relight("convert tpc83-scenario1 -o case.json", "ulimit -f 4;");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_TRUE(contains(outcome.err, "case.json: cannot write"));
  EXPECT_EQ(read_text(folder / "case.json"), "old");
  EXPECT_EQ(folder.files(), 3);  // With the two streams.
  EXPECT_EQ(relight("convert tpc83-scenario1", "ulimit -f 4;").status, 2);
}

}  // namespace
}  // namespace relight::testing
