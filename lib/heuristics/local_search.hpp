#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "lib/powerflow/plan_evaluator.hpp"

// Plans found and improved on the exact flow. Nothing here proves anything but validity.
namespace relight {

// Polled from any thread. Once it is true, a heuristic returns what it has.
using StopCheck = std::function<bool()>;

// The nearest forest to the normal state, with as many of the highest-weighted loads as it carries.
// It may be invalid.
PerUnitPlan first_guess(const Subnetwork& subnetwork, const StopCheck& should_stop);

// The faults isolated and nothing else done, but for opening whatever loops the normal state has.
// It may be invalid, and under the whole rule there may be no such plan.
std::optional<PerUnitPlan> isolating_plan(const Subnetwork& subnetwork);

// These two are for the free rule, under which they are always valid: nothing live, and each source
// grown outwards for as long as its tree stays valid.
PerUnitPlan dark_plan(const Subnetwork& subnetwork);
FeasiblePlan grow_microgrids(const Subnetwork& subnetwork, const StopCheck& should_stop);

// Optimises the set points of a plan, by successive linear programs on the exact flow.
std::optional<FeasiblePlan> tune_set_points(const Subnetwork& subnetwork, const PerUnitPlan& start);

// The valid plan that a few greedy changes of loads and set points lead to, with the switches as
// they are.
std::optional<FeasiblePlan> repair(const Subnetwork& subnetwork, const PerUnitPlan& start,
                                   const StopCheck& should_stop);

// Adds the loads that still fit and raise the objective, the highest weight first.
void fill(const Subnetwork& subnetwork, FeasiblePlan& best, const StopCheck& should_stop);

// Seeks a valid plan that serves every load, by branch exchanges alone, and few of them.
std::optional<FeasiblePlan> transfer_load(const Subnetwork& subnetwork, PerUnitPlan start,
                                          std::int64_t work, std::uint64_t seed,
                                          const StopCheck& should_stop);

// Undoes every switch operation that does not raise the objective.
void spare_switches(const Subnetwork& subnetwork, FeasiblePlan& best, const StopCheck& should_stop);

// Curtails each injection no more than the objective needs, given the others.
void spare_curtailment(const Subnetwork& subnetwork, FeasiblePlan& best,
                       const StopCheck& should_stop);

// A hot run forgets the plan that it began from, and a warm one keeps to its neighbourhood.
// kLoadsOnly is warm, and leaves the switches as they are.
enum class AnnealMode { kHot, kWarm, kLoadsOnly };

struct AnnealOptions {
  AnnealMode mode = AnnealMode::kHot;
  std::int64_t work = 0;  // Over all threads, roughly.
  std::uint64_t seed = 0;
  int threads = 1;
  StopCheck should_stop;
  // Called on the caller's thread, with the objective of the best valid plan so far.
  std::function<void(std::optional<double>)> on_progress;
};

// Anneals from these plans, or from the first few if there are more than it has walkers. The result
// does not depend on the number of threads.
std::optional<FeasiblePlan> anneal(const Subnetwork& subnetwork,
                                   const std::vector<PerUnitPlan>& starts,
                                   const AnnealOptions& options);

// The time of one flow, in the search's units of work.
double work_per_flow(const Grid& grid);

// An upper bound on the objective: every load served, at the voltage and frequency where it draws
// the most.
double plain_bound(const Subnetwork& subnetwork);
// Whether the plan reaches that bound.
bool is_unbeatable(const Subnetwork& subnetwork, const std::optional<FeasiblePlan>& best);

}  // namespace relight
