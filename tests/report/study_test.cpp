#include "experiments/reproduce/parts.hpp"
#include "tests/cli/program.hpp"

namespace relight::testing {
namespace {

using reproduce::Approach;
using Study = Program;
using SlowStudy = Program;

std::string verdict_on(std::string_view claim, const reproduce::Runs& runs) {
  for (const auto& row : claims_table(runs).rows) {
    if (row[0].string().starts_with(claim)) return row[1].string();
  }
  return "no such claim";
}

reproduce::CaseRun made_up(double kw, double seconds = 1, const char* ending = "solved") {
  return {.result = {.stages = {{.name = "stage1", .ending = ending}}},
          .totals = {.restored_kw = kw, .objective = 1},
          .cpu_seconds = seconds};
}

TEST(Claims, FollowTheLoadsRestored) {
  reproduce::Runs runs{{{"ieee33-case3"}, made_up(1000)}};
  EXPECT_EQ(verdict_on("DHDC", runs), "not tested");
  runs[{"ieee33-case4"}] = made_up(1001);
  EXPECT_EQ(verdict_on("DHDC", runs), "does not hold");
  runs[{"ieee33-case4"}] = made_up(1100);
  EXPECT_EQ(verdict_on("DHDC", runs), "holds");
  runs[{.name = "ieee33-case3", .load_rate = 0.6}] = made_up(600);
  runs[{.name = "ieee33-case4", .load_rate = 0.6}] = made_up(500);
  EXPECT_EQ(verdict_on("DHDC", runs), "holds in part");
}

TEST(Claims, ABudgetDecidesNoRace) {
  const auto race = [](double seconds, const char* own_ending, const char* single_ending) {
    return verdict_on("TSIFO is",
                      {{{"ieee33-case4", Approach::kOwn}, made_up(1, 1, own_ending)},
                       {{"ieee33-case4", Approach::kSingle}, made_up(1, seconds, single_ending)}});
  };
  EXPECT_EQ(race(4, "solved", "solved"), "holds");
  EXPECT_EQ(race(2, "solved", "solved"), "does not hold");
  EXPECT_EQ(race(4, "solved", "work budget"), "holds");
  EXPECT_EQ(race(2, "solved", "work budget"), "undecided");
  EXPECT_EQ(race(4, "work budget", "work budget"), "undecided");
}

// The paper prints the rated point of each sweep twice, which checks the copying.
TEST(PaperFigures, AgreeWithEachOther) {
  for (const Json& system : reproduce::paper().at("systems").items()) {
    for (const Json& record : system.at("cases").items()) {
      EXPECT_EQ(record.at("by_capacity").at("generator_kw").items().at(6).number(),
                record.at("generator_kw").number());
      for (const char* key : {"restored_kw", "restored_percent"}) {
        EXPECT_EQ(record.at("by_load_rate").at(key).items().at(2).number(),
                  record.at(key).number());
      }
    }
  }
}

TEST(Tables, KeepNamesAsText) {
  const html::Table table{"t", "", {{"<b>"}, {"kW"}}, {{"=1+1", -2.26}, {"a|b", Json()}}};
  EXPECT_EQ(to_csv(table), "<b>,kW\n'=1+1,-2.26\na|b,\n");
  EXPECT_EQ(to_markdown(table), "| \\<b> | kW |\n|---|--:|\n| =1+1 | -2.3 |\n| a\\|b | – |\n");
  EXPECT_TRUE(contains(to_html(table), "<th>&lt;b&gt;</th>"));
}

TEST_F(Study, ReplaysThePapersLoadSets) {
  const Outcome run = relight("reproduce -o out --system ieee33 --part differences --effort 0.01");
  EXPECT_EQ(run.status, 0) << run.err;
  EXPECT_TRUE(contains(run.out, "7 of 7 plans are valid"));
  const std::string text = read_text(folder / "out/index.md");
  EXPECT_TRUE(contains(text, "| Case 2 | 2700 | 2699.9 | yes |"));
  EXPECT_TRUE(contains(text, "| Case 4 | 2940 | 2939.1 | no |"));
  EXPECT_TRUE(contains(text, "| Case 4 | 3004.5 | 3000 | no |"));
}

TEST_F(SlowStudy, ReproducesTheSweepsAtLowEffort) {
  const Outcome run =
      relight("reproduce -o out --system ieee33 --part capacity --part load-rate --effort 0.01");
  EXPECT_EQ(run.status, 0) << run.err;
  EXPECT_TRUE(contains(run.out, "80 of 80 plans are valid"));
  EXPECT_TRUE(contains(read_text(folder / "out/table-v-generator-kw.csv"), "\n700,2059.4,"));
  EXPECT_TRUE(
      contains(read_text(folder / "out/fig-12-restored-kw-polished.svg"), "load restored (kW)"));
}

TEST_F(SlowStudy, SweepFindsTheRelaxationLooseOnlyWhereLowerVoltagesPay) {
  const Outcome run = relight(
      "sweep ieee33-case4 -o out --load-rates 0.6 --capacities 1 --voltage-weights 0.33,0 --effort "
      "0.1 --disable diving");
  EXPECT_EQ(run.status, 0) << run.err;
  const std::string csv = read_text(folder / "out/sweep.csv");
  EXPECT_TRUE(contains(csv, "\n0,1,0.6,exact,"));
  EXPECT_TRUE(contains(csv, "\n0.33,1,0.6,inexact,"));
  EXPECT_FALSE(contains(read_text(folder / "out/index.md"), "diving"));
}

TEST_F(Study, NeitherThePageNorTheSummaryIsLostWithTheOther) {
  relight("flow ieee33-case4 --report page.html >/dev/full");
  EXPECT_TRUE(contains(read_text(folder / "page.html"), "</html>"));
  const Outcome run = relight("flow ieee33-case4 --report /dev/full");
  EXPECT_EQ(run.status, 2);
  EXPECT_TRUE(contains(run.out, "Restored"));
}

TEST_F(Study, RefusesBadUsageBeforeAnyWork) {
  folder.put("file", "kept");
  for (const auto& [arguments, message] :
       std::initializer_list<std::pair<const char*, const char*>>{
           {"reproduce -o out --part capacty", "did you mean \"capacity\""},
           {"reproduce -o out --system ieee34", "no system"},
           {"reproduce -o file", "file: cannot make the folder"},
           {"sweep ieee33-case4 -o out --load-rates 1,,2", "--load-rates"},
           {"sweep ieee33-case4 -o out --load-rates inf", "load rate inf"},
           {"solve ieee33-case4 --report missing/page.html", "cannot write"},
           {"flow ieee33-case4 --report -", "needs a file"}}) {
    const Outcome run = relight(arguments);
    EXPECT_EQ(run.status, 2) << arguments;
    EXPECT_TRUE(contains(run.err, message));
  }
  EXPECT_FALSE(std::filesystem::exists(folder / "out"));
}

}  // namespace
}  // namespace relight::testing
