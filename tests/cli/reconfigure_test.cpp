#include "tests/cli/program.hpp"

namespace relight::testing {
namespace {

// The tie is a far shorter way to the load than the two lines that normally feed it.
constexpr const char* kRing =
    "branch,from_bus,to_bus,r_ohm,x_ohm,p_kw,q_kvar,normally_open\n"
    "a,0,1,1,1,10,0,0\nb,1,2,5,1,500,100,0\ntie,0,2,0.5,0.5,0,0,1\n";

TEST_F(Program, ReconfigureWritesAPlanThatFlowAccepts) {
  write_file(folder / "ring.csv", kRing);
  const Outcome run = relight("reconfigure ring.csv --base-kv 10 --json result.json");
  EXPECT_EQ(run.status, 0);
  EXPECT_NE(run.out.find("proved optimal"), std::string::npos);
  EXPECT_NE(run.out.find("tie (0 - 2)"), std::string::npos);
  EXPECT_EQ(relight("flow ring.csv --base-kv 10 --plan result.json").status, 0);
}

TEST_F(Program, ReconfigureSaysWhyThereIsNoPlan) {
  write_file(folder / "ring.csv", kRing);
  const Outcome capped = relight("reconfigure ring.csv --base-kv 10 --fault a --max-switching 0");
  EXPECT_EQ(capped.status, 1);
  EXPECT_NE(capped.out.find("switching limit"), std::string::npos);

  const Outcome sagging = relight("reconfigure ring.csv --base-kv 1.5");
  EXPECT_EQ(sagging.status, 1);
  EXPECT_NE(sagging.out.find("bus 2: voltage"), std::string::npos);

  const Outcome island = relight("reconfigure ieee33-case1");
  EXPECT_EQ(island.status, 2);
  EXPECT_NE(island.err.find("no substation"), std::string::npos);
}

}  // namespace
}  // namespace relight::testing
