#pragma once

#include <optional>
#include <vector>

#include "lib/methods/local/trial.hpp"
#include "lib/methods/run.hpp"

// Plans found and improved on the exact flow. Nothing here proves anything but validity.
namespace relight {

// The nearest forest to the normal state, with as many of the worthiest loads as it carries. It
// may be invalid.
Setting first_guess(const Region& region, const Run& run);

// Sets the knobs of a plan to their best, by successive linear programs on the exact flow.
std::optional<Found> tune_knobs(const Region& region, const Setting& start);

// The valid plan that a few greedy changes of loads and knobs lead to, with the switches as they
// are.
std::optional<Found> repair(const Region& region, const Setting& start, const Run& run);

// Adds the loads that still fit and pay, the worthiest first.
void fill(const Region& region, Found& plan, const Run& run);

// Undoes every switch operation that buys nothing.
void spare_switches(const Region& region, Found& plan, const Run& run);

// A hot start forgets the plan that it began from; a warm one keeps to its neighbourhood. The
// last is warm, and leaves the switches as they are.
enum class Heat { kHot, kWarm, kLoadsOnly };

// Anneals from these plans, for about this much work in all. The result does not depend on the
// number of threads.
std::optional<Found> anneal(const Region& region, const std::vector<Setting>& starts, Heat heat,
                            std::int64_t work, const std::string& stage, Run& run);

// The most that any plan could be worth: every load at its highest voltage and frequency.
double plain_bound(const Region& region);
bool is_unbeatable(const Region& region, const std::optional<Found>& plan);

}  // namespace relight
