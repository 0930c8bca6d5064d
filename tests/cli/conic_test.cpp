#include <cmath>

#include "tests/cli/program.hpp"

namespace relight::testing {
namespace {

// Maximise x + 2y + 1 within a circle.
std::string circle_file(const std::string& radius, const std::string& integers = "") {
  return "VER\n3\nOBJSENSE\nMAX\nVAR\n2 1\nF 2\n" + integers +
         "CON\n3 1\nQ 3\nOBJACOORD\n2\n0 1\n1 2\nOBJBCOORD\n1\nACOORD\n2\n1 0 1\n2 1 1\n"
         "BCOORD\n1\n0 " +
         radius + "\n";
}

TEST_F(Program, ConicAnswersInTheFilesOwnSense) {
  write_file(folder / "a.cbf", circle_file("2.5"));
  const Outcome continuous = relight("conic a.cbf --json -");
  EXPECT_EQ(continuous.status, 0);
  EXPECT_EQ(continuous.json().at("status").string(), "optimal");
  EXPECT_NEAR(continuous.json().at("objective").number(), 2.5 * std::sqrt(5) + 1, 1e-6);

  write_file(folder / "b.cbf", circle_file("2.5", "INT\n2\n0\n1\n"));
  const Json integer = relight("conic b.cbf --json -").json();
  EXPECT_EQ(integer.at("status").string(), "optimal");
  EXPECT_NEAR(integer.at("objective").number(), 6, 1e-6);
  EXPECT_GE(integer.at("bound").number(), integer.at("objective").number());
  EXPECT_EQ(integer.at("x").items().at(1).number(), 2);
}

TEST_F(Program, ConicExitStatusTellsNoAnswerFromBadInput) {
  write_file(folder / "none.cbf", circle_file("-1"));
  const Outcome none = relight("conic none.cbf --json -");
  EXPECT_EQ(none.status, 1);
  EXPECT_EQ(none.json().at("status").string(), "infeasible");

  write_file(folder / "slow.cbf", circle_file("2.5"));
  const Outcome stopped = relight("conic slow.cbf --time-limit 0 --json -");
  EXPECT_EQ(stopped.status, 1);
  EXPECT_EQ(stopped.json().at("status").string(), "unknown");

  write_file(folder / "bad.cbf", circle_file("2,5"));
  const Outcome bad = relight("conic bad.cbf");
  EXPECT_EQ(bad.status, 2);
  EXPECT_NE(bad.err.find("bad.cbf: line 23"), std::string::npos) << bad.err;
}

}  // namespace
}  // namespace relight::testing
