#include "lib/reconfigure/scorer.hpp"

#include <cmath>

#include "lib/flow/limits.hpp"

namespace relight::least_loss {
namespace {

constexpr double kLastNewtonStep = 1e-7;  // The error left is about its square.

}  // namespace

Scorer::Scorer(const Region& region)
    : region_(region), setting_(region.grid, normal_plan(region.network)), flow_(region.grid) {}

Score Scorer::score(const Flags& closed) {
  const Grid& grid = region_.grid;
  layout_.grow(grid, region_.roots, closed);
  // The start that flow() takes, so that the two agree on which forests have a solution.
  point_ = flow_.flat_start(layout_);
  if (!flow_.solve(layout_, setting_, kLastNewtonStep, point_)) {
    point_ = flow_.flat_start(layout_);
    return {};
  }
  Score score{0, 0};
  for (const int bus : layout_.order) {
    score.excess += excess_at(bus);
    score.loss_kw += loss_above(bus) * grid.kw();
  }
  return score;
}

double Scorer::excess_at(int bus) const {
  const Grid& grid = region_.grid;
  const Grid::Node& node = grid.nodes[bus];
  const Reading voltage{Limited::kVoltage, bus, std::sqrt(point_.v[bus]), node.u_min, node.u_max};
  double excess = std::max(0.0, voltage.excess() - kLimitTolerance);
  const int line = layout_.places[bus].line;
  if (line < 0) return excess;
  read_line(grid, line, flow_.buses()[bus], [&](const Reading& reading) {
    excess += std::max(0.0, reading.excess() - grid.power_tolerance());
  });
  return excess;
}

double Scorer::loss_above(int bus) const {
  if (layout_.places[bus].line < 0) return 0;
  const Grid::Line& line = region_.grid.lines[layout_.places[bus].line];
  return line.r * flow_.buses()[bus].current_squared +
         line.end_p * (line.ratio * point_.v[line.from] + point_.v[line.to]);
}

}  // namespace relight::least_loss
