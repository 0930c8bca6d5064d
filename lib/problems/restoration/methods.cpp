#include "lib/problems/restoration/methods.hpp"

#include <algorithm>
#include <cmath>

#include "lib/heuristics/local_search.hpp"
#include "lib/problems/restoration/audit.hpp"
#include "lib/tuning/restoration.hpp"

namespace relight {
namespace {

using namespace tuning::restoration;

std::optional<FeasiblePlan> run_annealer(const Subnetwork& subnetwork,
                                         const std::vector<PerUnitPlan>& starts, AnnealMode mode,
                                         std::int64_t work, const std::string& stage, Run& run) {
  const auto report = [&](std::optional<double> best) { run.report(stage, 0, best, std::nullopt); };
  return anneal(subnetwork, starts,
                {mode, work, run.options().seed, run.threads(), run.stop_check(), report});
}

// The steps of planning one subnetwork.
class Planner {
 public:
  Planner(const Subnetwork& subnetwork, Run& run)
      : subnetwork_(subnetwork), run_(run), budgets_(subnetwork) {}

  Outcome plan() {
    outcome_.bound = plain_bound(subnetwork_);
    find_start();
    const std::optional<FeasiblePlan> start = outcome_.best;
    if (start) audit_formulation(subnetwork_, *start, run_);
    if (run_.options().method == Method::kGlobal) {
      certify(subnetwork_, outcome_, run_.work_unless_timed(budgets_.single_search), run_);
    } else {
      improve();
      keep_better(subnetwork_, least_, outcome_.best);
      if (serves_nothing() || is_worth_proving()) try_proof();
    }
    if (outcome_.best && !(start && start->objective == outcome_.best->objective))
      audit_formulation(subnetwork_, *outcome_.best, run_);
    if (outcome_.best) simplify(*outcome_.best);
    return std::move(outcome_);
  }

 private:
  void improve() {
    std::optional<FeasiblePlan> own = solve_convex();
    if (!run_.options().polish && own) {
      outcome_.best = std::move(own);
    } else if (run_.options().polish || !outcome_.best) {
      polish(own);
    } else {
      record("fallback", outcome_.best, run_.seconds());
    }
  }

  bool serves_nothing() const {
    return !outcome_.best ||
           (subnetwork_.is_free() && outcome_.best->objective <= 0 && outcome_.bound > 0);
  }

  bool is_worth_proving() const {
    return run_.options().polish && subnetwork_.grid.size() <= kMaxBusesToProve &&
           !is_unbeatable(subnetwork_, outcome_.best);
  }

  void simplify(FeasiblePlan& plan) const {
    if (subnetwork_.is_free()) spare_switches(subnetwork_, plan, run_.stop_check());
    spare_curtailment(subnetwork_, plan, run_.stop_check());
  }

  // The last step before a blackout, and of any small part. The best states may lie in so narrow a
  // window that the linearised model and the annealer both miss it; the outer model cannot.
  void try_proof() {
    if (!run_.formulation().is_relaxation() || run_.should_stop()) return;
    certify(subnetwork_, outcome_, run_.work(kLastResortSeconds * run_.options().search_effort),
            run_);
  }

  void record(const char* name, const std::optional<FeasiblePlan>& plan, double began) {
    outcome_.stages.push_back({.name = name,
                               .objective = plan ? std::optional(plan->objective) : std::nullopt,
                               .seconds = run_.seconds() - began,
                               .ending = run_.should_stop() ? run_.reason_for_stop()
                                         : plan             ? "valid plan"
                                                            : "no valid plan"});
  }

  // Whatever happens later, there is then a plan to return.
  void find_start() {
    const double began = run_.seconds();
    const Run::TimeShare time(run_, kStartShareOfTime);
    guess_ = first_guess(subnetwork_, run_.stop_check());
    outcome_.best = PlanEvaluator(subnetwork_, guess_).verify();
    std::vector<PerUnitPlan> seeds{guess_};
    if (const std::optional<PerUnitPlan> isolating = isolating_plan(subnetwork_)) {
      least_ = PlanEvaluator(subnetwork_, *isolating).verify();
      if (subnetwork_.is_free()) seeds.push_back(*isolating);
    }
    if (subnetwork_.is_free())
      keep_better(subnetwork_, FeasiblePlan{dark_plan(subnetwork_)}, least_);
    keep_better(subnetwork_, least_, outcome_.best);
    if (!run_.uses(kAnnealedStart)) return;
    if (subnetwork_.is_free() && !is_unbeatable(subnetwork_, outcome_.best))
      seeds.push_back(grow_microgrids(subnetwork_, run_.stop_check()).plan);
    // The single search finds its own plans, so a rough one will do; global gets a polished one.
    const Method method = run_.options().method;
    const double budget =
        method == Method::kMisocp ? kSingleSearchShareOfStart * budgets_.start : budgets_.start;
    keep_better(
        subnetwork_,
        run_annealer(subnetwork_, seeds, AnnealMode::kHot, run_.work(budget), "start", run_),
        outcome_.best);
    if (budgets_.transfer > 0) try_load_transfer();
    if (method == Method::kGlobal && outcome_.best) {
      outcome_.best = run_annealer(subnetwork_, {outcome_.best->plan}, AnnealMode::kWarm,
                                   run_.work(budgets_.polish), "start", run_);
    }
    if (is_unbeatable(subnetwork_, outcome_.best)) seek_fewer_operations();
    record("start", outcome_.best, began);
    if (outcome_.best) starts_.push_back(outcome_.best->plan);
  }

  // A plan that serves every load is bettered only by fewer operations, and the annealer does not
  // miss one that is a single exchange from the nearest forest.
  void try_load_transfer() {
    const bool serves_all = is_unbeatable(subnetwork_, outcome_.best);
    if (serves_all && outcome_.best->operations <= subnetwork_.operations(guess_.closed) + 2)
      return;
    Subnetwork limited = subnetwork_;
    if (serves_all) limited.max_operations = outcome_.best->operations - 1;
    keep_better(subnetwork_,
                transfer_load(limited, guess_, run_.work(budgets_.transfer), run_.options().seed,
                              run_.stop_check()),
                outcome_.best);
  }

  // Many plans serve every load. Short searches under a rising limit find one of the simplest.
  void seek_fewer_operations() {
    Subnetwork limited = subnetwork_;
    const int fewest = subnetwork_.operations(guess_.closed);
    for (int extra = 2; extra <= kMaxExtraOperations && fewest + extra < outcome_.best->operations;
         extra += 2) {
      limited.max_operations = fewest + extra;
      const std::int64_t work = run_.work(budgets_.start / kMaxExtraOperations);
      keep_better(subnetwork_,
                  run_annealer(limited, {guess_}, AnnealMode::kHot, work, "start", run_),
                  outcome_.best);
    }
  }

  // To repair the method's plan, and polish it.
  double seconds_to_finish() const {
    const SolveOptions& options = run_.options();
    return kRepairSecondsPerBus * subnetwork_.grid.size() +
           (options.polish ? options.effort * budgets_.polish : 0);
  }

  std::vector<ConvexStage> run_method(const ModelSpec& spec, double effort) {
    const bool is_tsifo = run_.options().method == Method::kTsifo;
    const Run::TimeShare time(
        run_, is_tsifo && run_.options().polish ? kTwoStagesShareOfTime : kSearchShareOfTime,
        seconds_to_finish());
    if (is_tsifo) return two_stages(subnetwork_, spec, starts_, effort, run_);
    return {search_with_feedback(subnetwork_, spec, starts_, "misocp",
                                 run_.work_unless_timed(effort * budgets_.single_search), run_)};
  }

  // The method's own plan, repaired.
  std::optional<FeasiblePlan> solve_convex() {
    const std::vector<ConvexStage> stages = run_method(model_spec(subnetwork_, run_), 1);
    const ConvexSolution* last = nullptr;
    for (const ConvexStage& stage : stages) {
      outcome_.stages.push_back(stage.stage);
      if (!stage.rounds.empty()) last = &stage.rounds.back();
    }
    leads_ = stages.front().leads;
    if (last == nullptr) return std::nullopt;
    outcome_.cone_slacks = branch_slacks(last->model, last->x);
    const double began = run_.seconds();
    std::optional<FeasiblePlan> own = repair(subnetwork_, last->plan(), run_.stop_check());
    record("repair", own, began);
    const bool misled = !own || last->objective - own->objective >
                                    kShortfallToRecover * subnetwork_.objective_scale;
    if (misled && last->is_inexact() && run_.uses(kRecovery)) recover(*last, own);
    return own;
  }

  // Inexact cones mean that the choices were made for currents that do not exist. A loss penalty is
  // doubled until those currents stop paying, and the method runs again under it.
  void recover(ConvexSolution inexact, std::optional<FeasiblePlan>& own) {
    const double began = run_.seconds();
    const double weight_of_a_mw = 1000 * subnetwork_.objective_scale / subnetwork_.rated_kw;
    ModelSpec spec = model_spec(subnetwork_, run_);
    double& penalty = spec.loss_penalty;
    std::vector<Stage> searches;
    for (int round = 0; round < kMaxRecoveries && inexact.is_inexact() && !run_.should_stop();
         ++round) {
      ModelSpec fixed = inexact.model.spec();
      for (int doublings = 0; doublings < kMaxPenaltyDoublings; ++doublings) {
        penalty = std::max(2 * penalty, kFirstLossPenalty * weight_of_a_mw);
        fixed.loss_penalty = penalty;
        const auto tried = solve_fixed(subnetwork_, fixed, inexact.plan(), run_);
        if (!tried || !tried->is_inexact()) break;
      }
      std::vector<ConvexStage> stages = run_method(spec, kRecoveryEffort);
      for (const ConvexStage& searched : stages) searches.push_back(searched.stage);
      if (stages.back().rounds.empty()) break;
      inexact = std::move(stages.back().rounds.back());
      if (const auto repaired = repair(subnetwork_, inexact.plan(), run_.stop_check())) {
        keep_better(subnetwork_, tune_set_points(subnetwork_, repaired->plan), own);
      }
    }
    record("recovery", own, began);
    Stage& recovery = outcome_.stages.back();
    for (const Stage& search : searches) {
      recovery.nodes += search.nodes;
      recovery.probes += search.probes;
      recovery.work += search.work;
    }
  }

  void polish(const std::optional<FeasiblePlan>& own) {
    const double began = run_.seconds();
    std::vector<PerUnitPlan> starts;
    if (own) starts.push_back(own->plan);
    if (outcome_.best) starts.push_back(outcome_.best->plan);
    const std::size_t leads = std::min(leads_.size(), kMaxLeadsToPolish);
    for (std::size_t k = 0; k < std::max(leads, kLeastFreshPolishStarts); ++k)
      starts.push_back(k < leads ? leads_[k] : guess_);
    outcome_.best =
        run_annealer(subnetwork_, starts, starts_.empty() ? AnnealMode::kHot : AnnealMode::kWarm,
                     run_.work(budgets_.polish), "polish", run_);
    record("polish", outcome_.best, began);
  }

  const Subnetwork& subnetwork_;
  Run& run_;
  Budgets budgets_;
  PerUnitPlan guess_;
  // What no method may do worse than: isolating the faults and nothing else, or else a blackout.
  std::optional<FeasiblePlan> least_;
  std::vector<PerUnitPlan> starts_;
  std::vector<PerUnitPlan> leads_;
  Outcome outcome_;
};

}  // namespace

Budgets::Budgets(const Subnetwork& subnetwork) {
  const double size = subnetwork.grid.size() / 100.0;
  const bool has_island =
      !std::ranges::all_of(subnetwork.components.all, &Components::Component::has_substation);
  const double annealing =
      (has_island && subnetwork.is_free() ? kFreeAnnealingFactor : 1) *
      std::min(kAnnealingSeconds * std::pow(size, kAnnealingGrowth),
               has_island ? kMaxAnnealingSeconds : kMaxGridFedAnnealingSeconds);
  start = kStartShareOfAnnealing * annealing;
  // An island is short of generation, which no exchange mends.
  transfer = has_island || subnetwork.loops() == 0 ? 0 : kTransferShareOfAnnealing * annealing;
  polish = kPolishShareOfAnnealing * annealing - transfer;
  stage1 = std::min(kStage1Seconds * size * size, kMaxStage1Seconds);
  stage2 = std::min(kStage2Seconds * size, kMaxStage2Seconds);
  single_search = kSingleSearchSeconds;
}

std::vector<ConvexStage> two_stages(const Subnetwork& subnetwork, ModelSpec spec,
                                    const std::vector<PerUnitPlan>& starts, double effort,
                                    Run& run) {
  const Budgets budgets(subnetwork);
  std::vector<ConvexStage> stages;
  spec.binary_loads = false;
  {
    const Run::TimeShare time(run, kStage1ShareOfTime);
    stages.push_back(search_with_feedback(subnetwork, spec, starts, "stage1",
                                          run.search_work(effort * budgets.stage1), run));
  }
  if (stages[0].rounds.empty()) return stages;
  const ConvexSolution& relaxed = stages[0].rounds.back();
  std::vector<PerUnitPlan> guesses = starts;
  guesses.push_back(relaxed.plan());
  for (PerUnitPlan& guess : guesses) {
    guess.closed = guesses.back().closed;
    guess.dark = guesses.back().dark;
  }
  if (run.uses(kAnnealedStart)) {
    const auto fitted =
        run_annealer(subnetwork, guesses, AnnealMode::kLoadsOnly,
                     run.work(kStage2StartShareOfPolish * budgets.polish), "stage2 start", run);
    if (fitted) guesses = {fitted->plan};
  }
  spec.binary_loads = true;
  spec.topology = guesses.back();
  if (run.uses(kFeedback)) spec.point = relaxed.point();
  stages.push_back(search_once(subnetwork, spec, guesses, "stage2",
                               run.search_work(effort * budgets.stage2), run));
  return stages;
}

Outcome plan_subnetwork(const Subnetwork& subnetwork, Run& run) {
  return Planner(subnetwork, run).plan();
}

}  // namespace relight
