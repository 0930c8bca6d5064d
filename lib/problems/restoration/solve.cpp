#include "relight/solve.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <stdexcept>

#include "lib/heuristics/local_search.hpp"
#include "lib/problems/restoration/methods.hpp"
#include "lib/problems/restoration/reasons.hpp"
#include "lib/problems/run/banks.hpp"
#include "lib/problems/run/repeat.hpp"
#include "lib/tuning/restoration.hpp"

namespace relight {
namespace {

using namespace tuning::restoration;

using Members = std::vector<int>;

// Components with a source, grouped where an SOP or the limit on switching ties their plans
// together.
std::vector<Members> find_groups(const Network& network, const Components& components,
                                 bool all_together) {
  std::vector<graph::Edge> ties;
  for (const Sop& sop : network.sops) {
    if (!components.at(sop.from).has_source() || !components.at(sop.to).has_source()) continue;
    ties.push_back({components.of_bus[sop.from], components.of_bus[sop.to]});
  }
  const int count = static_cast<int>(components.all.size());
  const std::vector<int> labels = graph::Multigraph(count, ties).components();
  std::vector<Members> groups(count);
  for (int component = 0; component < count; ++component) {
    if (components.all[component].has_source())
      groups[all_together ? 0 : labels[component]].push_back(component);
  }
  std::erase_if(groups, [](const Members& group) { return group.empty(); });
  // The largest last, so that it gets whatever time the others leave.
  std::vector<int> buses(count);
  for (const int component : components.of_bus) ++buses[all_together ? 0 : labels[component]];
  std::ranges::stable_sort(groups, {},
                           [&](const Members& group) { return buses[labels[group[0]]]; });
  return groups;
}

std::vector<Members> subsets_of_size(const Members& group, int size) {
  std::vector<Members> subsets;
  for (unsigned mask = 1; mask < 1U << group.size(); ++mask) {
    if (std::popcount(mask) != size) continue;
    Members& subset = subsets.emplace_back();
    for (std::size_t i = 0; i < group.size(); ++i) {
      if ((mask >> i & 1) != 0) subset.push_back(group[i]);
    }
  }
  return subsets;
}

class Restoration {
 public:
  Restoration(const Network& network, const SolveOptions& options)
      : network_(network), run_(options), components_(network), plan_(normal_plan(network)) {
    plan_.served.assign(plan_.served.size(), false);
    for (int bus = 0; bus < std::ssize(network.buses); ++bus) {
      plan_.blacked_out[bus] = components_.at(bus).has_source();
    }
  }

  Result solve() {
    const auto groups =
        find_groups(network_, components_, run_.options().max_switching.has_value());
    if (const auto needed = too_few_operations(groups)) {
      run_.add({.name = "switching",
                .ending = fmt::format(
                    "infeasible: energising every bus that a source can reach takes {} operations",
                    *needed)});
      result_.status = Status::kInfeasible;
      run_.finish(result_, 0);
      return std::move(result_);
    }
    result_.bound = 0;
    for (std::size_t g = 0; g < groups.size(); ++g) {
      const Run::TimeShare planning(
          run_, kPlanningShareOfTime,
          kCheckSeconds + kCheckSecondsPerBus * static_cast<double>(network_.buses.size()));
      const Run::TimeShare time(run_, 1 / static_cast<double>(groups.size() - g));
      plan_group(groups[g]);
    }
    result_.state = flow(network_, plan_);
    if (!result_.state.valid) {
      const Violation& first = result_.state.violations.at(0);
      throw std::logic_error(
          fmt::format("a plan passed the search's flow but not the final one ({}: {})",
                      first.element, first.quantity));
    }
    result_.status = Status::kFeasible;
    result_.plan = plan_;
    result_.objective = result_.state.objective;
    result_.unserved_reasons = explain_unserved(network_, plan_, result_.state,
                                                blackouts_proved_ && !run_.has_withdrawn_proofs());
    if (network_.topology == TopologyRule::kWhole) warn_of_blackouts();
    *result_.bound = std::max(*result_.bound, *result_.objective);
    run_.finish(result_, absolute_gap_);
    // Only global sets out to bound the problem; the others' plain bound is reported only if it is
    // met.
    if (run_.options().method != Method::kGlobal && result_.status != Status::kOptimal) {
      result_.bound = result_.gap = std::nullopt;
    }
    return std::move(result_);
  }

 private:
  Subnetwork subnetwork_of(const Members& members) const {
    return {network_, components_, members, run_.options().max_switching};
  }

  void warn_of_blackouts() {
    for (int c = 0; c < std::ssize(components_.all); ++c) {
      if (plan_.blacked_out[components_.all[c].first_bus])
        run_.warn(explain_blackout(subnetwork_of({c})));
    }
  }

  std::optional<int> too_few_operations(const std::vector<Members>& groups) const {
    if (!run_.options().max_switching || groups.empty() || network_.topology == TopologyRule::kFree)
      return std::nullopt;
    const Subnetwork subnetwork = subnetwork_of(groups[0]);
    const int needed = subnetwork.operations(subnetwork.nearest_forest());
    return needed > *subnetwork.max_operations ? std::optional(needed) : std::nullopt;
  }

  // As many components as possible are energised. The bound is the greatest over every choice
  // tried, since one with no plan found may yet have one.
  void plan_group(const Members& group) {
    double bound = -kNoLimit;
    const int size = static_cast<int>(group.size());
    bool done = adopt_best({group}, bound);
    blackouts_proved_ = blackouts_proved_ && (done || bound == -kNoLimit);
    if (size <= kMaxComponentsToEnumerate) {
      for (int live = size - 1; live > 0 && !done; --live)
        done = adopt_best(subsets_of_size(group, live), bound);
    }
    // Otherwise the components that cannot stand alone are dropped, and then others until the rest
    // stand.
    if (size > kMaxComponentsToEnumerate && !done) {
      Members live = group;
      std::erase_if(live, [&](int component) {
        const Outcome alone = plan_subnetwork(subnetwork_of({component}), run_);
        abandon(alone);
        return !alone.best;
      });
      for (; !live.empty() && !done; live.pop_back()) done = adopt_best({live}, bound);
      bound = plain_bound(subnetwork_of(group));
    }
    *result_.bound += done ? bound : std::max(bound, 0.0);
  }

  bool adopt_best(const std::vector<Members>& choices, double& bound) {
    std::optional<Subnetwork> best_subnetwork;
    Outcome best;
    for (std::size_t c = 0; c < choices.size(); ++c) {
      const Run::TimeShare time(run_, 1 / static_cast<double>(choices.size() - c));
      Subnetwork subnetwork = subnetwork_of(choices[c]);
      Outcome outcome = plan_subnetwork(subnetwork, run_);
      bound = std::max(bound, outcome.bound);
      if (outcome.best && is_better(subnetwork, *outcome.best, best.best)) {
        std::swap(best, outcome);
        best_subnetwork = std::move(subnetwork);
      }
      abandon(outcome);
    }
    if (!best_subnetwork) return false;
    best_subnetwork->insert(as_operated(*best_subnetwork, best.best->plan), plan_);
    absolute_gap_ += kAbsoluteGap * best_subnetwork->objective_scale;
    for (const Stage& stage : best.stages) run_.add(stage);
    for (std::size_t l = 0; l < best.cone_slacks.size(); ++l) {
      result_.cone_slacks.resize(network_.branches.size());
      result_.cone_slacks[best_subnetwork->origins.branches[l]] = best.cone_slacks[l];
    }
    return true;
  }

  void abandon(const Outcome& outcome) {
    for (const Stage& stage : outcome.stages) run_.add_abandoned(stage);
  }

  const Network& network_;
  Run run_;
  Components components_;
  Plan plan_;
  Result result_;
  double absolute_gap_ = 0;
  bool blackouts_proved_ = true;
};

}  // namespace

Result solve(const Network& network, const SolveOptions& options) {
  validate(network);
  if (options.debug_plan && !flow(network, *options.debug_plan).valid) {
    throw InputError("the debug plan is not valid");
  }
  Result result =
      plan_with_banks(network, options, [](const Network& radial, const SolveOptions& own) {
        return Restoration(radial, own).solve();
      });
  result.repeat = how_to_repeat(Task::kRestoration, options, result);
  return result;
}

}  // namespace relight
