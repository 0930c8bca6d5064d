#include <algorithm>
#include <cmath>
#include <utility>

#include "lib/methods/local/local_search.hpp"

namespace relight {
namespace {

constexpr int kMaxRepairFlows = 4000;

// Valid beats invalid; then the objective decides among the valid, and the violation among the
// rest.
bool is_nearer(const Score& a, const Score& b) {
  if (a.solved != b.solved) return a.solved;
  return a.violation != b.violation ? a.violation < b.violation : a.objective > b.objective;
}

// The load whose change removes the most violation for the objective that it costs; −1 if none
// helps.
int best_flip(Trial& trial, const Score& now, int& flows) {
  const Region& region = trial.region();
  int best = -1;
  double best_rate = 0;
  for (int bus = 0; bus < region.grid.size(); ++bus) {
    if (!region.grid.nodes[bus].has_load()) continue;
    trial.setting.served[bus] ^= 1;
    const Score score = trial.evaluate(Trial::kRough);
    trial.setting.served[bus] ^= 1;
    ++flows;
    const double cost = std::max(now.objective - score.objective, 1e-9 * region.objective_scale);
    const double rate = score.solved ? (now.violation - score.violation) / cost : 0;
    if (rate <= best_rate) continue;
    best = bus;
    best_rate = rate;
  }
  return best;
}

}  // namespace

Setting first_guess(const Region& region) {
  const Grid& grid = region.grid;
  Setting setting(grid, normal_plan(region.network));
  setting.closed = region.nearest_forest();
  for (const Knob& knob : knobs_of(region))
    knob.in(setting) = std::clamp(0.0, knob.lower, knob.upper);
  std::vector<int> loads;
  for (int bus = 0; bus < grid.size(); ++bus) {
    if (grid.nodes[bus].has_load()) loads.push_back(bus);
  }
  // Equals are shuffled, so that the loads of one feeder are not all taken first.
  std::ranges::stable_sort(loads, std::greater{}, [&](int bus) {
    const Grid::Node& node = grid.nodes[bus];
    return std::pair(node.p > 0 ? node.worth : 0, std::fmod(bus * 0.6180339887, 1));
  });

  Trial trial(region, setting);
  Score best;
  const auto try_first = [&](std::size_t count) {
    for (std::size_t i = 0; i < loads.size(); ++i)
      trial.setting.served[loads[i]] = i < count ? 1 : 0;
    const Score score = trial.evaluate(Trial::kExact);
    if (is_nearer(score, best)) {
      best = score;
      setting = trial.setting;
    }
    return score.valid();
  };
  if (try_first(loads.size())) return setting;
  try_first(0);
  for (std::size_t fits = 0, too_many = loads.size(); too_many - fits > 1;) {
    const std::size_t middle = (fits + too_many) / 2;
    (try_first(middle) ? fits : too_many) = middle;
  }
  return setting;
}

std::optional<Found> repair(const Region& region, const Setting& start) {
  Trial trial(region, start);
  if (std::optional<Found> found = trial.verify()) return found;
  for (int flows = 0; flows < kMaxRepairFlows;) {
    if (std::optional<Found> found = tune_knobs(region, trial.setting)) return found;
    const Score now = trial.evaluate(Trial::kExact);
    const int bus = now.solved ? best_flip(trial, now, flows) : -1;
    if (bus < 0) break;
    trial.setting.served[bus] ^= 1;
  }
  return std::nullopt;
}

void spare_switches(const Region& region, Found& plan) {
  const Grid& grid = region.grid;
  Trial trial(region, plan.setting);
  std::vector<int> loop;
  for (bool improved = true; std::exchange(improved, false);) {
    for (int opened = 0; opened < std::ssize(grid.lines); ++opened) {
      if (plan.setting.closed[opened] != 0 || !grid.lines[opened].normally_closed) continue;
      trial.reset(plan.setting);
      trial.layout.loop_closed_by(grid.lines[opened], loop);
      for (const int tie : loop) {
        if (grid.lines[tie].normally_closed) continue;
        trial.setting = plan.setting;
        std::swap(trial.setting.closed[opened], trial.setting.closed[tie]);
        trial.regrow();
        std::optional<Found> simpler = trial.verify();
        if (!simpler || !is_better(region, *simpler, plan)) continue;
        plan = std::move(*simpler);
        improved = true;
        break;
      }
    }
  }
}

bool is_unbeatable(const Region& region, const std::optional<Found>& plan) {
  return plan && plan->objective >= plain_bound(region) - 1e-9 * region.objective_scale;
}

double plain_bound(const Region& region) {
  const Limits& limits = region.grid.limits;
  double bound = 0;
  for (int bus = 0; bus < region.grid.size(); ++bus) {
    const Grid::Node& node = region.grid.nodes[bus];
    double most = 0;
    for (const double u : {node.u_min - kLimitTolerance, node.u_max + kLimitTolerance}) {
      for (const double f : {limits.f_min - kLimitTolerance, limits.f_max + kLimitTolerance}) {
        const double factor =
            1 + node.law.kpf * ((region.grid_fed(bus) ? 1 : f) - node.law.f_rated);
        most =
            std::max(most, node.worth * node.p * factor * std::pow(std::max(u, 0.0), node.law.a));
      }
    }
    bound += most;
  }
  return bound;
}

}  // namespace relight
