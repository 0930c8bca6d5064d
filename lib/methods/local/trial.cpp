#include "lib/methods/local/trial.hpp"

namespace relight {

bool is_better(const Region& region, const Found& a, const std::optional<Found>& b) {
  if (!b) return true;
  const double noise = 1e-9 * region.objective_scale;
  if (std::abs(a.objective - b->objective) > noise) return a.objective > b->objective;
  return a.operations < b->operations;
}

void keep_better(const Region& region, std::optional<Found> candidate, std::optional<Found>& best) {
  if (candidate && is_better(region, *candidate, best)) best = std::move(candidate);
}

double& Knob::in(Setting& setting) const {
  switch (kind) {
    case kSopP:
      return setting.sops[device].p;
    case kSopFromQ:
      return setting.sops[device].q_from;
    case kSopToQ:
      return setting.sops[device].q_to;
    case kGeneratorP:
      return setting.generators[device].p;
    case kGeneratorQ:
      break;
  }
  return setting.generators[device].q;
}

std::vector<Knob> knobs_of(const Region& region) {
  std::vector<Knob> knobs;
  for (int s = 0; s < std::ssize(region.grid.sops); ++s) {
    const Grid::Link& sop = region.grid.sops[s];
    const double q_min = std::max(sop.q_min, -sop.s_max);
    const double q_max = std::min(sop.q_max, sop.s_max);
    knobs.push_back({Knob::kSopP, s, -sop.s_max, sop.s_max});
    if (region.grid_fed(sop.from)) knobs.push_back({Knob::kSopFromQ, s, q_min, q_max});
    if (region.grid_fed(sop.to)) knobs.push_back({Knob::kSopToQ, s, q_min, q_max});
  }
  for (int g = 0; g < std::ssize(region.grid.generators); ++g) {
    const Grid::Unit& unit = region.grid.generators[g];
    if (!region.grid_fed(unit.bus)) continue;
    knobs.push_back({Knob::kGeneratorP, g, 0, std::min(unit.p_max, unit.s_max)});
    knobs.push_back({Knob::kGeneratorQ, g, -unit.s_max, unit.s_max});
  }
  std::erase_if(knobs, [](const Knob& knob) { return knob.lower > knob.upper; });
  return knobs;
}

Trial::Trial(const Region& region, Setting start) : region_(&region), flow_(region.grid) {
  for (const Grid::Unit& unit : region.grid.generators) power_per_f_ += unit.frequency_gain;
  setting = std::move(start);
  reset(setting);
}

void Trial::reset(const Setting& start) {
  setting = start;
  regrow();
  point = flow_.flat_start(layout);
}

Score Trial::evaluate(double tolerance) {
  const Grid& grid = region_->grid;
  if (!flow_.solve(layout, setting, tolerance, point)) {
    point = flow_.flat_start(layout);
    return {};
  }
  // A quarter of the final check's tolerance: a quantity held at its limit passes here, and
  // whatever passes here passes there.
  const double grace = 0.25 * std::min(kLimitTolerance, grid.power_tolerance());
  Score score{.solved = true};
  const auto add = [&](const Reading& reading) {
    if (reading.excess() > grace) score.violation += weight(reading) * reading.excess();
  };
  read_devices(grid, layout, point, flow_, add);
  double deviation = 0;
  for (int bus = 0; bus < grid.size(); ++bus) {
    const Grid::Node& node = grid.nodes[bus];
    const double v = point.v[bus];
    const double excess = std::max(v - node.u_max * node.u_max, node.u_min * node.u_min - v);
    if (excess > grace) score.violation += kPowerPerV * excess;
    deviation += voltage_deviation(grid.objective, v);
    score.objective += node.worth * flow_.buses()[bus].load.p;
    const int line = layout.places[bus].line;
    if (line >= 0) read_line(grid, line, flow_.buses()[bus], add);
  }
  score.objective -= grid.objective.voltage_weight * deviation;
  return score;
}

std::optional<Found> Trial::verify() {
  const Score score = evaluate(kExact);
  const int operations = region_->operations(setting.closed);
  if (!score.valid() || operations > region_->max_operations.value_or(operations))
    return std::nullopt;
  return Found{setting, score.objective, operations};
}

}  // namespace relight
