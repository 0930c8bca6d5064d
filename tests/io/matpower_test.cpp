#include "lib/io/matpower/script.hpp"
#include "tests/io/support.hpp"

namespace relight::testing {
namespace {

const char* const kMatpower = R"(function mpc = small
mpc.version = '2';  % It's a comment.
mpc.baseMVA = 10;
mpc.bus = [
  7   3  0    0   0  0    1 1 0 110  1 1    1;
  20  2  400  200 0  0.3  1 1 0 20   1 1.05 0.95
  31  1  -50  0   0  0    1 1 0 20   1 1.05 0.95
  40  4  9    9   0  0    1 1 0 20   1 1.05 0.95
];
mpc.gen = [7 0 0 9 -9 1.02 100 1; 20 0.1 5 9 -9 1.01 100 1; 31 5 5 9 -9 1 100 0];
mpc.branch = [
  7  20 0.01 0.1 0     6*sqrt(3) 0 0 0.975 30 1
  20 31 0.02 0.03 0.004 0 0 0 0 0 0
  31 40 0.02 0.03 0 0 0 0 0 0 1
];
mpc.bus_name = {'it''s 100%'; 'b'};
define_constants;
mpc.bus(:, [PD QD]) = mpc.bus(:, [PD, QD]) / 1e3;
)";

TEST(Matpower, ReadsUnitsAndElements) {
  const Network network = read_bytes(kMatpower);
  ASSERT_EQ(network.buses.size(), 3);
  EXPECT_EQ(network.base_kv, 20);
  EXPECT_TRUE((network.buses[0] == Bus{.id = "7", .base_kv = 110, .v_min = 0.9, .v_max = 1.1}));
  EXPECT_TRUE(
      (network.buses[1] == Bus{.id = "20", .p_kw = 400, .q_kvar = 200, .shunt_kvar = -300}));
  EXPECT_TRUE((network.substations == std::vector<Substation>{{"grid7", 0, 1.02}}));
  EXPECT_TRUE((network.injections ==
               std::vector<Injection>{{"load31", 2, 50, 0}, {"gen2", 1, 100, 0, 1.01}}));
  ASSERT_EQ(network.branches.size(), 2);
  EXPECT_DOUBLE_EQ(network.branches[0].x_ohm, 4);
  EXPECT_DOUBLE_EQ(network.branches[0].i_max_a, 300);
  EXPECT_EQ(network.branches[0].tap, 0.975);
  EXPECT_DOUBLE_EQ(network.branches[1].b_us, 100);
  EXPECT_TRUE(network.branches[1].normally_open);
}

TEST(Matpower, EvaluatesAsMatlabDoes) {
  const std::pair<const char*, std::vector<double>> scripts[] = {
      {"mpc.x = [1 -2, 1 - 2, 1-2, 1- 2, 1 +2]", {1, -2, -1, -1, -1, 1, 2}},
      {"mpc.x = [-2^2, 2^-1, 2^3^2, 8/2/2, (1 -2)*3, 1.5e1 .5]", {-4, 0.5, 64, 2, -3, 15, 0.5}},
      {"a = 3; mpc.x = [a (2) 1... not 9\n 4]", {3, 2, 1, 4}},
      {"mpc.x = [1 2; 3 4; 5 6]; mpc.x(2:end, 1) = mpc.x(1:2, end) .^ 2", {1, 2, 4, 4, 16, 6}},
      {"mpc.x = 1;\n%{\nmpc.x = 2;\n%}\nreturn\nmpc.x = 3;", {1}},
      {"[~, ~, ref, ~, id] = idx_bus; mpc.x = [ref id];", {3, 1}},
      {"function [x, y] = old_style\nx = 5;\nend", {5}}};
  for (const auto& [script, values] : scripts) {
    EXPECT_EQ(matpower::run_script(script).at("x").values, values) << script;
  }
}

TEST(Matpower, RefusesWhatItCannotEvaluateWithItsLine) {
  const char* const line17 = "define_constants;";
  const std::string deep = "x = " + std::string(100'000, '(');
  expect_refusals(
      kMatpower,
      {{line17, "mpc = scale_load(2, mpc);", "line 17: cannot evaluate an assignment to the whole"},
       {line17, "for i = 1:3", R"(line 17: cannot evaluate the statement that starts with "for")"},
       {line17, "x = rand(3);", R"(line 17: cannot evaluate "rand")"},
       {line17, "x = mpc.bus';", "line 17: cannot evaluate"},
       {line17, "x = mpc.bus * mpc.bus;", "line 17: cannot evaluate the matrix operation"},
       {line17, "mpc.bus(9, 1) = 0;", "line 17: the subscript 9 is not one of 1 to 4"},
       {line17, "mpc.bus(2, :) = [];", "line 17: cannot assign"},
       {line17, "x = 1:1e12;", "line 17: a matrix of more than"},
       {line17, deep.c_str(), "line 17: brackets nested more than 64 deep"},
       {line17, "end", "line 18: cannot evaluate"},
       {line17, "define_constants; mpc.dcline = [7 20 1];", "DC lines are not modelled"},
       {"0.3 ", "0.3.1 ", "line 6: cannot evaluate"},
       {"0.3 ", "", "line 6: a row of 12 values, after rows of 13"},
       {"  20 31", "  20 32", R"(mpc.branch, row 2: unknown bus "32")"},
       {"mpc.gen =", "mpc.gens =", "mpc.gen is missing"}});
}

}  // namespace
}  // namespace relight::testing
