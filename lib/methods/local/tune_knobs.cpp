#include <algorithm>
#include <cmath>

#include "lib/methods/local/local_search.hpp"
#include "relight/conic/solver.hpp"

namespace relight {
namespace {

constexpr int kMaxPrograms = 25;
constexpr double kDifference = 1e-5;

// Every quantity that the objective or a limit depends on.
struct Gauge {
  double value;
  double lower;
  double upper;
  double cost;  // Of each unit outside.
  bool is_limit;
};

struct Gauges {
  double worth = 0;
  std::vector<Gauge> all;
};

Gauges read_gauges(const Trial& trial, double penalty) {
  const Grid& grid = trial.region().grid;
  const Objective& objective = grid.objective;
  Gauges gauges;
  const auto add = [&](const Reading& r) {
    gauges.all.push_back({r.value, r.lower, r.upper, penalty * trial.weight(r), true});
  };
  read_devices(grid, trial.layout, trial.point, trial.flow(), add);
  for (int bus = 0; bus < grid.size(); ++bus) {
    const Grid::Node& node = grid.nodes[bus];
    const double v = trial.point.v[bus];
    gauges.worth += node.worth * trial.flow().buses()[bus].load.p;
    gauges.all.push_back(
        {v, node.u_min * node.u_min, node.u_max * node.u_max, penalty * Trial::kPowerPerV, true});
    gauges.all.push_back({v, objective.v_desired_min * objective.v_desired_min,
                          objective.v_desired_max * objective.v_desired_max,
                          objective.voltage_weight, false});
    const int line = trial.layout.places[bus].line;
    if (line >= 0) read_line(grid, line, trial.flow().buses()[bus], add);
  }
  return gauges;
}

// The best step of the knobs within a trust region, by the slopes at the trial's plan.
class StepProgram {
 public:
  StepProgram(Trial& trial, const std::vector<Knob>& knobs, double penalty) : knobs_(knobs) {
    trial.evaluate(Trial::kExact);
    here_ = read_gauges(trial, penalty);
    for (const Knob& knob : knobs) {
      settings_.push_back(knob.in(trial.setting));
      knob.in(trial.setting) += kDifference;
      nudged_.push_back(trial.evaluate(Trial::kExact).solved ? read_gauges(trial, penalty) : here_);
      knob.in(trial.setting) = settings_.back();
    }
  }

  const conic::Problem& within(double radius) {
    problem_ = {};
    for (std::size_t k = 0; k < knobs_.size(); ++k) {
      const double reach = radius * (knobs_[k].upper - knobs_[k].lower);
      problem_.add_variable({std::clamp(knobs_[k].lower - settings_[k], -reach, reach),
                             std::clamp(knobs_[k].upper - settings_[k], -reach, reach),
                             (here_.worth - nudged_[k].worth) / kDifference});
    }
    for (std::size_t g = 0; g < here_.all.size(); ++g) add_gauge(g, radius);
    return problem_;
  }

 private:
  void add_gauge(std::size_t g, double radius) {
    const Gauge& gauge = here_.all[g];
    std::vector<conic::Term> terms;
    double reach = 0;
    for (int k = 0; k < std::ssize(knobs_); ++k) {
      terms.push_back({k, (nudged_[k].all[g].value - gauge.value) / kDifference});
      reach += std::abs(terms.back().coefficient) * radius * (knobs_[k].upper - knobs_[k].lower);
    }
    // The step aims inside a limit by about the error of the slopes, so that it lands valid.
    const double margin = gauge.is_limit ? 0.5 * radius * reach : 0;
    for (const double side : {1.0, -1.0}) {
      const double room = side * ((side > 0 ? gauge.upper : gauge.lower) - gauge.value) - margin;
      if (room >= reach || gauge.cost == 0) continue;
      terms.push_back({problem_.add_variable({0, kNoLimit, gauge.cost}), -side});
      side > 0 ? problem_.add_row(-kNoLimit, terms, room)
               : problem_.add_row(-room, terms, kNoLimit);
      terms.pop_back();
    }
  }

  const std::vector<Knob>& knobs_;
  std::vector<double> settings_;
  Gauges here_;
  std::vector<Gauges> nudged_;
  conic::Problem problem_;
};

}  // namespace

std::optional<Found> tune_knobs(const Region& region, const Setting& start) {
  Trial trial(region, start);
  std::optional<Found> best = trial.verify();
  Score now = trial.evaluate(Trial::kExact);
  const std::vector<Knob> knobs = knobs_of(region);
  if (knobs.empty() || !now.solved) return best;
  const double penalty = 20 * region.objective_scale;
  const auto merit = [&](const Score& score) {
    return score.objective - penalty * score.violation;
  };

  conic::Solver solver;
  std::optional<StepProgram> program;
  double radius = 0.04;
  for (int count = 0; count < kMaxPrograms && radius > 2e-5; ++count) {
    if (!program) program.emplace(trial, knobs, penalty);
    const conic::Solution& step = solver.solve(program->within(radius));
    if (!step.is_solved()) break;
    const Setting before = trial.setting;
    for (std::size_t k = 0; k < knobs.size(); ++k) {
      double& value = knobs[k].in(trial.setting);
      value = std::clamp(value + step.x[k], knobs[k].lower, knobs[k].upper);
    }
    const Score next = trial.evaluate(Trial::kExact);
    if (next.solved && merit(next) > merit(now) + 1e-7 * region.objective_scale) {
      now = next;
      program.reset();
      if (now.valid()) keep_better(region, trial.verify(), best);
    } else {
      trial.setting = before;
      radius /= 4;
    }
  }
  return best;
}

}  // namespace relight
