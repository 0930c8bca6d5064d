// The whole `relight` command line, with one more family of cuts:
//   current_cap tightness ieee33-light-cdc --enable current-cap
#include <algorithm>

#include "relight/cli.hpp"

using namespace relight;

// In any real state ℓ = (P² + Q²)/v, so the node's bounds on P, Q and v cap the current.
class CurrentCap final : public ConstraintFamily {
 public:
  void add(const Network& network, const ModelIndex& index,
           conic::Problem& problem) const override {
    const auto largest_square = [&](int variable) {
      const conic::Variable& range = problem.variables[variable];
      return std::max(range.lower * range.lower, range.upper * range.upper);
    };
    for (std::size_t b = 0; b < index.branches.size(); ++b) {
      const Branch& branch = network.branches[b];
      const ModelIndex::Branch& at = index.branches[b];
      const double least_v =
          problem.variables[index.buses[branch.from].v].lower / (branch.tap * branch.tap);
      problem.add_row(-conic::kInfinity, {{at.current, least_v}},
                      largest_square(at.p) + largest_square(at.q));
    }
  }
};

int main(int argc, char** argv) {
  Plugins plugins;
  plugins.families.add<CurrentCap>("current-cap", "caps ℓ by the bounds on P, Q and v", false);
  return run_cli(argc, argv, plugins);
}
