#include <algorithm>
#include <cmath>
#include <utility>

#include "lib/methods/local/annealer.hpp"
#include "lib/methods/local/local_search.hpp"
#include "solvers/search/thread_pool.hpp"

namespace relight {
namespace {

constexpr int kLegs = 8;
constexpr double kCyclesABusToCool = 4;

// A large region has too few cycles to share among many.
int walkers_for(const Region& region) { return region.grid.size() <= 200 ? 8 : 4; }

Annealer::Schedule leg_of(Heat heat, double chill, int leg, int cycles) {
  const double first = heat == Heat::kHot ? 0.3 : 0.02;
  const double last = heat == Heat::kHot ? 0.004 : 0.001;
  const auto temperature = [&](double at) {
    return chill * first * std::pow(last / first, at / kLegs);
  };
  return {cycles, temperature(leg), temperature(leg + 1), heat != Heat::kLoadsOnly};
}

}  // namespace

// Several walkers cool together. After each leg the worst give way to copies of the best, so the
// later, colder legs are spent in the most promising valleys.
std::optional<Found> anneal(const Region& region, const std::vector<Setting>& starts, Heat heat,
                            std::int64_t work, const std::string& stage, Run& run) {
  const int count = walkers_for(region);
  const int survivors = count - count / 4;
  const double cycles = static_cast<double>(work) / Annealer::work_of_a_cycle(region);
  const int cycles_a_leg = static_cast<int>(std::clamp(cycles / (count * kLegs), 1.0, 1e9));
  const std::function<bool()> should_stop = [&] { return run.should_stop(); };
  // With too few cycles to cool again, heat only does harm.
  const double chill = std::clamp(cycles / (kCyclesABusToCool * region.grid.size()), 1e-3, 1.0);
  Random seeds(3 * run.options().seed + static_cast<int>(heat));

  std::optional<Found> best;
  for (const Setting& start : starts) keep_better(region, Trial(region, start).verify(), best);
  std::vector<Annealer> walkers;
  search::ThreadPool pool(std::min(run.threads(), count));
  for (int leg = 0; leg < kLegs && !run.should_stop() && !is_unbeatable(region, best); ++leg) {
    if (leg == 0) {
      for (const Setting& start : starts) walkers.emplace_back(region, start);
    }
    for (std::size_t copied = 0; std::cmp_less(walkers.size(), count); ++copied) {
      walkers.push_back(Annealer(walkers[copied]));
    }
    for (Annealer& walker : walkers) walker.reseed(seeds.next());
    const Annealer::Schedule schedule = leg_of(heat, chill, leg, cycles_a_leg);
    std::vector<std::future<void>> walks;
    walks.reserve(walkers.size());
    for (Annealer& walker : walkers)
      walks.push_back(pool.submit([&, schedule] { walker.run(schedule, should_stop); }));
    for (std::future<void>& walk : walks) walk.get();
    for (const Annealer& walker : walkers) keep_better(region, walker.best(), best);
    run.report(stage, 0, best ? std::optional(best->objective) : std::nullopt, std::nullopt);

    std::ranges::stable_sort(walkers, std::greater{}, &Annealer::recent_merit);
    walkers.erase(walkers.begin() + survivors, walkers.end());
  }
  if (!best || run.should_stop()) return best;
  keep_better(region, tune_knobs(region, best->setting), best);
  fill(region, *best, run);
  if (heat != Heat::kLoadsOnly) spare_switches(region, *best, run);
  return best;
}

}  // namespace relight
