#include <algorithm>
#include <cmath>
#include <deque>
#include <span>
#include <utility>

#include "lib/methods/local/local_search.hpp"

namespace relight {
namespace {

// What one greedy step may spend, in flows times buses: about three seconds.
constexpr int kMaxBusFlows = 15'000'000;
constexpr int kMaxRepairSteps = 40;
constexpr std::size_t kWorthTiers = 8;

// Valid beats invalid; then the objective decides among the valid, and the violation among the
// rest.
bool is_nearer(const Score& a, const Score& b) {
  if (a.solved != b.solved) return a.solved;
  return a.violation != b.violation ? a.violation < b.violation : a.objective > b.objective;
}

// The load whose change removes the most violation for the objective that it costs; −1 if none
// helps.
int best_flip(Trial& trial, const Score& now, int step) {
  const Region& region = trial.region();
  int best = -1;
  double best_rate = 0;
  const int buses = region.grid.size();
  const int stride = 1 + buses / (1 + kMaxBusFlows / kMaxRepairSteps / buses);
  for (int bus = step % stride; bus < buses; bus += stride) {
    if (!region.grid.nodes[bus].has_load()) continue;
    trial.setting.served[bus] ^= 1;
    const Score score = trial.evaluate(Trial::kRough);
    trial.setting.served[bus] ^= 1;
    const double cost = std::max(now.objective - score.objective, 1e-9 * region.objective_scale);
    const double rate = score.solved ? (now.violation - score.violation) / cost : 0;
    if (rate <= best_rate) continue;
    best = bus;
    best_rate = rate;
  }
  return best;
}

// Equals are in depth-first order.
std::vector<int> shed_loads_by_worth(const Trial& trial) {
  const Grid& grid = trial.region().grid;
  std::vector<int> loads;
  std::vector<int> stack;
  for (const Layout::Tree& tree : trial.layout.trees)
    stack.push_back(trial.layout.order[tree.begin]);
  while (!stack.empty()) {
    const int bus = stack.back();
    stack.pop_back();
    if (grid.nodes[bus].has_load() && trial.setting.served[bus] == 0) loads.push_back(bus);
    for (const int line : grid.graph.incident(bus)) {
      const int child = grid.graph.edge(line).other(bus);
      if (trial.layout.places[child].line == line) stack.push_back(child);
    }
  }
  std::ranges::stable_sort(loads, std::greater{}, [&](int bus) { return grid.nodes[bus].worth; });
  return loads;
}

}  // namespace

Setting first_guess(const Region& region, const Run& run) {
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
  std::optional<Found> filled = try_first(0) ? trial.verify() : std::nullopt;
  for (std::size_t fits = 0, too_many = loads.size(); too_many - fits > 1;) {
    const std::size_t middle = (fits + too_many) / 2;
    (try_first(middle) ? fits : too_many) = middle;
  }
  // An even spread suits an island, and filling by blocks a large network with a local trouble.
  if (filled) fill(region, *filled, run);
  return filled && filled->objective > best.objective ? filled->setting : setting;
}

std::optional<Found> repair(const Region& region, const Setting& start, const Run& run) {
  Trial trial(region, start);
  if (std::optional<Found> found = trial.verify()) return found;
  for (int step = 0; step < kMaxRepairSteps && !run.should_stop(); ++step) {
    if (std::optional<Found> found = tune_knobs(region, trial.setting)) return found;
    const Score now = trial.evaluate(Trial::kExact);
    const int bus = now.solved ? best_flip(trial, now, step) : -1;
    if (bus < 0) break;
    trial.setting.served[bus] ^= 1;
  }
  return std::nullopt;
}

// Loads are offered in blocks, and a block that does not fit is halved. Neighbours share a block,
// so a healthy feeder is served whole in a few flows.
void fill(const Region& region, Found& plan, const Run& run) {
  Trial trial(region, plan.setting);
  const std::vector<int> loads = shed_loads_by_worth(trial);
  const auto worth = [&](int bus) { return region.grid.nodes[bus].worth; };
  std::deque<std::span<const int>> blocks;
  int flows_left = kMaxBusFlows / region.grid.size();
  for (auto tier = loads.begin(); tier != loads.end();) {
    const auto last =
        tier + std::min<std::ptrdiff_t>(loads.size() / kWorthTiers, loads.end() - tier - 1);
    const auto next =
        std::find_if(last, loads.end(), [&](int bus) { return worth(bus) < worth(*last); });
    for (blocks.emplace_back(std::exchange(tier, next), next); !blocks.empty();
         blocks.pop_front()) {
      if (--flows_left < 0 || run.should_stop()) return;
      const std::span<const int> block = blocks.front();
      for (const int bus : block) trial.setting.served[bus] = 1;
      const bool promising = trial.evaluate(Trial::kRough).valid();
      std::optional<Found> fuller = promising ? trial.verify() : std::nullopt;
      if (fuller && fuller->objective > plan.objective) {
        plan = std::move(*fuller);
        continue;
      }
      for (const int bus : block) trial.setting.served[bus] = 0;
      if (block.size() == 1) continue;
      blocks.push_back(block.first(block.size() / 2));
      blocks.push_back(block.subspan(block.size() / 2));
    }
  }
}

void spare_switches(const Region& region, Found& plan, const Run& run) {
  const Grid& grid = region.grid;
  Trial trial(region, plan.setting);
  std::vector<int> loop;
  for (bool improved = true; std::exchange(improved, false);) {
    for (int opened = 0; opened < std::ssize(grid.lines); ++opened) {
      if (plan.setting.closed[opened] != 0 || !grid.lines[opened].normally_closed) continue;
      if (run.should_stop()) return;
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
