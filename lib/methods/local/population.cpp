#include <algorithm>
#include <atomic>
#include <cmath>
#include <utility>

#include "lib/methods/local/annealer.hpp"
#include "lib/methods/local/local_search.hpp"
#include "solvers/search/crew.hpp"

namespace relight {
namespace {

const int kWalkers = 8;
const int kLegs = 8;
const int kCull = 2;
const double kFirstTemperature = 0.1;
const double kLastTemperature = 1e-3;

}  // namespace

// Several walkers cool together. After each leg the worst give way to copies of the best, so the
// later, colder legs are spent in the most promising valleys.
std::optional<Found> anneal(const Region& region, const std::vector<Setting>& starts,
                            std::int64_t work, const std::string& stage, Run& run) {
  const double cycles = static_cast<double>(work) / Annealer::work_of_a_cycle(region);
  const int cycles_a_leg = static_cast<int>(std::clamp(cycles / (kWalkers * kLegs), 1.0, 1e9));
  const auto temperature = [](int leg) {
    return kFirstTemperature * std::pow(kLastTemperature / kFirstTemperature, 1.0 * leg / kLegs);
  };
  const std::function<bool()> should_stop = [&] { return run.should_stop(); };
  const double unbeatable = plain_bound(region) - 1e-9 * region.objective_scale;
  const int fewest_operations = region.operations(region.nearest_forest());
  Random seeds(run.options().seed + 7919 * static_cast<std::uint64_t>(stage[0]));

  std::optional<Found> best;
  for (const Setting& start : starts) keep_better(region, Trial(region, start).verify(), best);
  std::vector<Annealer> walkers;
  search::Crew crew(std::min(run.threads(), kWalkers));
  for (int leg = 0; leg < kLegs && !run.should_stop(); ++leg) {
    if (best && best->objective >= unbeatable && best->operations == fewest_operations) return best;
    for (std::size_t w = walkers.size(); std::cmp_less(w, kWalkers); ++w) {
      if (leg == 0 && w < starts.size()) {
        walkers.emplace_back(region, starts[w]);
      } else {
        walkers.push_back(Annealer(walkers[w % (leg == 0 ? starts.size() : kWalkers - kCull)]));
      }
      walkers.back().reseed(seeds.next());
    }
    std::atomic<int> next = 0;
    crew.run([&](int /*thread*/) {
      for (int w = next++; w < kWalkers; w = next++) {
        walkers[w].run({cycles_a_leg, temperature(leg), temperature(leg + 1)}, should_stop);
      }
    });
    for (const Annealer& walker : walkers) keep_better(region, walker.best(), best);
    run.report(stage, 0, best ? std::optional(best->objective) : std::nullopt, std::nullopt);
    std::ranges::stable_sort(walkers, std::greater{}, &Annealer::recent_merit);
    walkers.erase(walkers.end() - kCull, walkers.end());
  }
  if (!best) return best;
  keep_better(region, tune_knobs(region, best->setting), best);
  spare_switches(region, *best);
  return best;
}

}  // namespace relight
