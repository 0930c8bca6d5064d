#include "lib/report/html/report.hpp"
#include "lib/report/terminal.hpp"
#include "lib/report/user_elements.hpp"
#include "tests/io/support.hpp"
#include "tests/report/storm_town.hpp"

namespace relight::testing {
namespace {

// Its words, one space apart, without the markup.
std::string words_of(const std::string& report) {
  std::string words;
  bool in_tag = false;
  for (const char c : report) {
    in_tag = in_tag || (c == '<' && report.starts_with("<!"));
    const bool is_gap = in_tag || c == ' ' || c == '\n';
    if (!is_gap || !words.ends_with(' ')) words += is_gap ? ' ' : c;
    in_tag = in_tag && c != '>';
  }
  return words;
}

TEST(PlanReport, TheTerminalAndThePageShowTheWholePlan) {
  const Network town = storm_town();
  const Result result = storm_town_result();
  ASSERT_TRUE(result.state.valid);
  for (const std::string& report : {terminal_report(town, result), html::report(town, result)}) {
    const std::string words = words_of(report);
    for (const char* part :
         {"Topology free", "Faults line2, substation old (lost)", "Warning: mind the",
          "1 disconnect the lost substation old from bus g", "2 stop G1, G2",
          "3 isolate switch9 of line1, at bus b", "4 isolate line3 (c - d)",
          "5 curtail PV by 75.0%", "6 open line4 (d - e)", "8 start G1, which energises bus d",
          "fed by grid 2 100.0 1.00000",
          // Droop: f = 1.004 − (300 − 100) / 62500, and with no kvar U = v_ref.
          "microgrid 1 G1 1 300.0 1.00080 1.0500", "microgrid 2 G2 2 90.0 1.00040",
          "faulted 30.0 b, c", "switched off 7.0 g", "no switch separates it from a fault",
          "substation old g lost", "25.0 400 kVA", "PV d 400.0 75.0 100.0",
          // 100 kVA / (√3 · 110 kV) = 0.525 A.
          "trafo (hv - a) hv 0.5 1.0 52.5"}) {
      EXPECT_TRUE(contains(words, part));
    }
    for (const char* added : {"/end", "/stub", "/switch"}) EXPECT_FALSE(contains(report, added));
  }
}

TEST(PlanReport, ADarkPartIsNeverSaidToNeedNoSwitching) {
  Network network{.base_kv = 10, .buses = {{"a", 1}}, .substations = {{"grid"}}};
  const auto expect_said = [&](const char* sentence) {
    const Plan plan = normal_plan(network);
    EXPECT_TRUE(contains(terminal_report(network, plan, flow(network, plan)), sentence));
    EXPECT_TRUE(contains(html::report(network, plan, flow(network, plan)), sentence));
  };
  expect_said("No switching is needed");
  network.buses.push_back({"b", 1});
  expect_said("The plan operates nothing, and leaves 1 bus dark");
}

TEST(UserElements, ABusOfTheUsersStaysWhateverItsName) {
  Network town = storm_town();
  EXPECT_EQ(UserElements(town).buses.size(), 8U);
  town.buses[8].p_kw = 1;
  town.branches.push_back({"another", 9, 0});
  const UserElements elements(town);
  EXPECT_EQ(elements.buses.size(), town.buses.size());
  EXPECT_EQ(elements.lines.size(), town.branches.size());
}

}  // namespace
}  // namespace relight::testing
