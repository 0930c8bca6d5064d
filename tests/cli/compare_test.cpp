#include <fmt/core.h>

#include <algorithm>

#include "relight/cli.hpp"
#include "relight/generate.hpp"
#include "tests/cli/program.hpp"

namespace relight::testing {
namespace {

class Compare : public Program {
 protected:
  Compare() {
    for (const std::uint64_t seed : {1, 2, 3}) {
      folder.put(
          fmt::format("c{}.json", seed),
          case_json(generate({.buses = 12, .seed = seed, .topology = TopologyRule::kWhole})));
    }
  }

  Outcome compare(const std::string& arguments, const std::string& before = "") const {
    return relight("compare --pure --disable feedback --gap 0.01 " + arguments, before);
  }

  // Some fields of each record in a list.
  static std::string fields(const Json& list, std::initializer_list<const char*> names) {
    std::string text;
    for (const Json& record : list.items()) {
      for (const char* name : names) {
        const Json& value = record.at(name);
        text += (value.is_string() ? value.string() : value.dump_line()) + ';';
      }
    }
    return text;
  }

  static std::string searches(const Json& comparison) {
    return fields(comparison.at("runs"),
                  {"case", "contestant", "seed", "total_nodes", "total_work"});
  }

  std::ptrdiff_t journal_lines() const {
    return std::ranges::count(read_text(folder / "out/results.jsonl"), '\n');
  }
};

TEST_F(Compare, TheFlagsGiveTheContestants) {
  const auto entrants = [&](const std::string& flags) {
    const Json json = compare("c1.json --seeds 1 --time-limit 0 --json - " + flags).json();
    std::string text;
    for (const Json& contestant : json.at("contestants").items()) {
      text += contestant.at("name").string() + '=' +
              fields(Json::array().push(contestant.at("options")), {"formulation", "branching"});
    }
    return text;
  };
  EXPECT_TRUE(entrants("").starts_with("source-paths=soc;source-paths;most-fractional="));
  EXPECT_EQ(entrants("--formulation hull --rule reliability --rule reliability"),
            "reliability=hull;reliability;");
  EXPECT_EQ(entrants("--formulation hull --formulation soc"),
            "hull=hull;source-paths;soc=soc;source-paths;");
  EXPECT_EQ(
      entrants("--formulation hull --formulation soc --rule reliability --contestant plain:"),
      "hull reliability=hull;reliability;soc reliability=soc;reliability;plain=soc;source-paths;");
  EXPECT_EQ(entrants("--contestant 'formulation=hull gap=1e-3 pure=false disable=diving,ceilings'"),
            "formulation=hull gap=1e-3 pure=false disable=diving,ceilings=hull;source-paths;");
}

TEST_F(Compare, AFolderGivesBackOnlyTheRunsThatAreAskedFor) {
  const std::string command = "c1.json --json - -o out --rule reliability ";
  const Json first = compare(command + "--contestant 'x: selection=depth-first' --seeds 2").json();
  const Outcome grown =
      compare("c2.json " + command + "--contestant 'x: selection=depth-first' --seeds 2");
  EXPECT_TRUE(contains(grown.err, "4 runs were done before, and 4 are left"));
  EXPECT_TRUE(fields(grown.json().at("runs"), {"seconds"})
                  .ends_with(fields(first.at("runs"), {"seconds"})));

  const std::string other = "--contestant 'x: selection=best-bound' --seeds 1";
  const Outcome changed = compare(command + other);
  EXPECT_TRUE(contains(changed.err, "7 runs of other cases, seeds or contestants are not counted"));
  EXPECT_TRUE(contains(changed.err, "1 runs were done before, and 1 are left"));
  EXPECT_EQ(searches(changed.json()),
            searches(compare("c1.json --json - --rule reliability " + other).json()));
  EXPECT_EQ(read_text(folder / "out/comparison.json"), changed.out);
  EXPECT_EQ(journal_lines(), 9);
  EXPECT_TRUE(contains(compare(command + other + " --topology free").err, "0 runs were done"));
}

TEST_F(Compare, AFoldersRunsCanBeVerifiedAndRepeated) {
  compare("c1.json --contestant whole: --contestant 'topology=free' --seed 1 --seeds 1 -o out");
  const Outcome verdict = relight("verify out/results.jsonl");
  EXPECT_EQ(verdict.status, 0) << verdict.out << verdict.err;
  const std::string journal = read_text(folder / "out/results.jsonl");
  const Json line = Json::parse(journal.substr(0, journal.find('\n')));
  const std::string command = line.at("repeat").at("command").string();
  const Json again = relight(command.substr(command.find(' ')) + " --json -", "cd out &&").json();
  EXPECT_EQ(fields(again.at("stages"), {"nodes", "work"}),
            fields(line.at("stages"), {"nodes", "work"}));
  EXPECT_EQ(again.at("case_sha256").string(), line.at("case_sha256").string());
}

TEST_F(Compare, ABatchsFolderIsLeftAlone) {
  relight("batch c1.json --storms 1 --storm-size 1 --time-limit 0 -o out");
  const Outcome outcome = compare("c1.json -o out");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_TRUE(contains(outcome.err, "results.jsonl: line 1: not a run of a comparison"));
  EXPECT_EQ(journal_lines(), 1);
  EXPECT_TRUE(contains(read_text(folder / "out/index.html"), "A batch of restorations"));
}

TEST_F(Compare, BadInputIsRefusedBeforeAnyRun) {
  for (const auto& [flags, part] :
       {std::pair{"--contestant pure", "expected OPTION=VALUE, not \"pure\""},
        {"--contestant 'x: gapp=1'",
         R"(the contestant "x": unknown field "gapp" (did you mean "gap"?))"},
        {"--contestant 'x: gap=big'", "gap: expected a number"},
        {"--contestant 'x: gap=1 gap=2'", "gap"},
        {"--contestant seed=1", "runs are paired by their seeds"},
        {"--contestant ': gap=1'", "a contestant needs a name"},
        {"--contestant x: --contestant 'x: gap=1'", R"(two contestants are named "x")"},
        {"--rule best", R"(no branching rule named "best")"},
        {"--method global --formulation soc --formulation paper",
         R"(the contestant "paper": the method global)"},
        {"--seeds 0", "at least 1"},
        {"--seeds 2000000", "too many"},
        {"none.json", "none.json"}}) {
    const Outcome outcome = compare(std::string("-o out c1.json ") + flags);
    EXPECT_EQ(outcome.status, 2) << flags;
    EXPECT_TRUE(contains(outcome.err, part));
    EXPECT_FALSE(std::filesystem::exists(folder / "out"));
  }
}

TEST_F(Compare, ATableIsReadAndACaseGivenTwiceCountsOnce) {
  folder.put("lines.txt", "1 2 0.1 0.1 50 10\n");
  const Outcome outcome = compare(
      "lines.txt ./lines.txt --base-kv 11 --columns from_bus,to_bus,r_ohm,x_ohm,p_kw,q_kvar "
      "--fault-bus 1 --seeds 1 --rule reliability --json -");
  EXPECT_EQ(fields(outcome.json().at("runs"), {"case", "ending", "solved"}),
            "lines.txt;no search;true;");
}

TEST_F(Compare, AFailedRunShowsAsTextAndIsTriedAgain) {
  bool is_broken = true;
  Plugins plugins;
  plugins.rules.add({"=own<b>", "", [&] {
                       if (is_broken) throw std::runtime_error("it <i>broke");
                       return Plugins().rules.find("reliability")->make();
                     }});
  const std::string source = folder / "c1.json";
  const std::string output = folder / "out";
  const char* arguments[] = {"relight",   "compare",   source.c_str(),       "--pure",
                             "--gap=0.1", "--seeds=1", "--rule=reliability", "--rule",
                             "=own<b>",   "-qo",       output.c_str()};
  EXPECT_EQ(run_cli(std::ssize(arguments), arguments, plugins), 1);
  EXPECT_TRUE(contains(read_text(folder / "out/failures.csv"), ",'=own<b>,it <i>broke"));
  EXPECT_TRUE(contains(read_text(folder / "out/index.html"), "it &lt;i&gt;broke"));
  is_broken = false;
  EXPECT_EQ(run_cli(std::ssize(arguments), arguments, plugins), 0);
  EXPECT_EQ(journal_lines(), 3);
  EXPECT_FALSE(contains(read_text(folder / "out/failures.csv"), "broke"));
}

using SlowCompare = Compare;

TEST_F(SlowCompare, ARunIsWhatSolveGivesOnThePermutedCase) {
  const Json runs =
      compare("c1.json --topology free --seed 5 --seeds 2 --rule reliability --json -")
          .json()
          .at("runs");
  const Json& run = runs.items().at(1);
  relight("convert c1.json --topology free --permute 6 -o p.json");
  const Json alone =
      relight(
          "solve p.json --pure --disable feedback --gap 0.01 --method misocp --seed 6 "
          "--branching reliability --threads 1 --json -")
          .json();
  const Json& search = alone.at("stages").items().at(0);
  for (const char* field : {"objective", "bound", "nodes", "probes", "work"})
    EXPECT_EQ(run.at(field).number(), search.at(field).number()) << field;
  EXPECT_GT(search.at("probes").number(), 0);
  EXPECT_EQ(run.at("total_nodes").number(),
            search.at("nodes").number() + search.at("probes").number());
  EXPECT_EQ(run.at("plan_objective").number(), alone.at("objective").number());
  EXPECT_GT(run.at("primal_dual_integral").number(), 0);
  // In this one the search has a solution and a bound well before its end.
  const Json early = compare("c3.json --seeds 1 --rule reliability --json -").json();
  EXPECT_LT(early.at("runs").items().at(0).at("primal_dual_integral").number(),
            early.at("runs").items().at(0).at("seconds").number());
}

TEST_F(SlowCompare, CtrlCGivesWhatIsDone) {
  // The second contestant could never end.
  const std::string endless = fmt::format(
      "'{}' compare tpc83-scenario1 --pure --seeds 1 --threads 1 --contestant 'quick: "
      "time_limit=0' "
      "--contestant 'endless: gap=0' -o out",
      RELIGHT_PROGRAM);
  const Outcome outcome = shell("timeout 60 " + endless +
                                " & while [ ! -s out/results.jsonl ] && kill -0 $!; "
                                "do sleep 0.01; done; kill -INT $!; wait $!");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_TRUE(contains(outcome.out, "1 of 2 runs are done"));
  EXPECT_TRUE(contains(outcome.out, "The same command does the rest"));
  EXPECT_EQ(journal_lines(), 1);
}

#ifdef RELIGHT_MPIRUN
TEST_F(SlowCompare, RanksGiveTheRunsThatOneThreadDoes) {
  const std::string contest = "c1.json c2.json --rule reliability --rule source-paths --json - ";
  const Outcome outcome =
      compare(contest + "-o out", "timeout 120 " RELIGHT_MPIRUN
                                  " --allow-run-as-root --oversubscribe "
                                  "--mca btl self,vader --mca oob_tcp_if_include lo -n 3");
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_EQ(searches(outcome.json()), searches(compare(contest + "--threads 1").json()));
  EXPECT_TRUE(contains(read_text(folder / "out/index.md"), "processes: 3"));
}
#endif

}  // namespace
}  // namespace relight::testing
