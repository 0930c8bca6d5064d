#include "lib/heuristics/annealer.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "lib/heuristics/free_moves.hpp"
#include "lib/heuristics/local_search.hpp"
#include "lib/tuning/heuristics.hpp"
#include "lib/tuning/powerflow.hpp"

namespace relight {
namespace {

int exchanges_per_cycle(const Subnetwork& subnetwork) {
  const int loops = subnetwork.loops();
  return loops == 0 ? 0
                    : std::clamp(loops / tuning::heuristics::kLoopsPerExchange,
                                 tuning::heuristics::kMinExchangesPerCycle,
                                 tuning::heuristics::kMaxExchangesPerCycle);
}

int free_moves_per_cycle(const Subnetwork& subnetwork) {
  return subnetwork.is_free() ? tuning::heuristics::kFreeMovesPerCycle : 0;
}

}  // namespace

double work_per_flow(const Grid& grid) {
  return (grid.size() + tuning::heuristics::kFlowOverheadInBuses) *
         tuning::heuristics::kWorkPerBusOfFlow;
}

double Annealer::work_per_cycle(const Subnetwork& subnetwork) {
  return work_per_flow(subnetwork.grid) *
             (exchanges_per_cycle(subnetwork) + free_moves_per_cycle(subnetwork) +
              tuning::heuristics::kRefreshesPerCycle + tuning::heuristics::kOtherFlowsPerCycle) +
         tuning::heuristics::kWorkPerLinearMove * tuning::heuristics::kLinearMovesPerCycle;
}

Annealer::Annealer(const Subnetwork& subnetwork, const PerUnitPlan& start)
    : subnetwork_(&subnetwork),
      evaluator_(subnetwork, start),
      sensitivities_(subnetwork),
      operations_(evaluator_.operations()) {
  for (int bus = 0; bus < subnetwork.grid.size(); ++bus) {
    if (subnetwork.grid.buses[bus].can_shed()) loads_.push_back(bus);
  }
  for (int i = 0; i < std::ssize(subnetwork.grid.injections); ++i) {
    if (subnetwork.grid.injections[i].can_curtail()) curtailable_.push_back(i);
  }
  const auto loads = std::ranges::count_if(subnetwork.grid.buses, &Grid::Bus::has_load);
  mean_weighted_load_ = subnetwork.objective_scale / std::max(1.0, static_cast<double>(loads));
  upper_bound_ = plain_bound(subnetwork) - objective_noise(subnetwork);
  penalty_ = tuning::heuristics::kFirstPenaltyFactor * subnetwork.objective_scale *
             subnetwork.grid.kw() / subnetwork.rated_kw;
  least_penalty_ = tuning::heuristics::kLeastPenaltyShare * penalty_;
  score_ = evaluator_.evaluate(tuning::powerflow::kExactStepTolerance);
  if (!score_.solved) {
    for (const int bus : loads_) evaluator_.plan.served[bus] = 0;
    score_ = evaluator_.evaluate(tuning::powerflow::kExactStepTolerance);
  }
  if (!score_.solved && subnetwork.is_free()) {
    evaluator_.reset(dark_plan(subnetwork));
    operations_ = 0;
    score_ = evaluator_.evaluate(tuning::powerflow::kExactStepTolerance);
  }
  exchanges_.list_open_branches(evaluator_);
  kept_point_ = evaluator_.point;
  best_ = evaluator_.verify();
  if (!score_.solved) return;
  sensitivities_.centre_on(evaluator_);
  sensitivities_.refresh(evaluator_, sensitivities_.columns(), random_);
}

double Annealer::merit(const Score& score) const {
  return score.solved ? score.objective - penalty_ * score.violation : -kNoLimit;
}

void Annealer::run(const Schedule& schedule, const std::function<bool()>& should_stop) {
  const double cooling = schedule.last_temperature / schedule.first_temperature;
  recent_merit_ = 0;
  for (int cycle = 0; cycle < schedule.cycles && !should_stop(); ++cycle) {
    if (best_ && best_->objective >= upper_bound_) return;
    temperature_ = mean_weighted_load_ * schedule.first_temperature *
                   std::pow(cooling, (cycle + 1.0) / schedule.cycles);
    for (int k = 0; schedule.switching && k < exchanges_per_cycle(*subnetwork_); ++k) exchange();
    for (int k = 0; schedule.switching && k < free_moves_per_cycle(*subnetwork_); ++k) free_move();
    flip_load();
    flip_curtailment();
    walk_loads();
    if (2 * cycle + 1 >= schedule.cycles) recent_merit_ += merit(score_);
    penalty_ = std::clamp(penalty_ * (score_.valid() ? tuning::heuristics::kPenaltyFall
                                                     : tuning::heuristics::kPenaltyRise),
                          least_penalty_, tuning::heuristics::kPenaltyRange * least_penalty_);
  }
}

Score Annealer::evaluate() {
  const Score score = evaluator_.evaluate(tuning::powerflow::kRoughStepTolerance);
  const double noise = objective_noise(*subnetwork_);
  const double lead = best_ ? score.objective - best_->objective : kNoLimit;
  if (score.valid() && (lead > noise || (lead > -noise && operations_ < best_->operations))) {
    keep_better(*subnetwork_, evaluator_.verify(), best_);
  }
  return score;
}

bool Annealer::decide(const Score& score, double threshold) {
  const bool accepted = score.solved && merit(score) >= threshold;
  if (accepted) {
    score_ = score;
    kept_point_ = evaluator_.point;
  } else {
    evaluator_.point = kept_point_;
  }
  return accepted;
}

// Judges a change of switches that has just been made. The loads and set points are fitted to the
// old topology, so one that falls just short gets a second chance with them adjusted.
bool Annealer::try_switched(int added_operations, double recoverable_shortfall) {
  // With no voltage term most exchanges change nothing, and a free walk would scramble the
  // switches.
  const double switching_penalty = subnetwork_->grid.objective.voltage_weight == 0
                                       ? tuning::heuristics::kSwitchingPenalty * temperature_
                                       : 0;
  const double required = sample_threshold() + switching_penalty * added_operations;
  const Score score = evaluate();
  const double shortfall = required - merit(score);
  if (!(sensitivities_.is_ready() && shortfall > 0 &&
        shortfall < recoverable_shortfall * mean_weighted_load_))
    return decide(score, required);
  sensitivities_.centre_on(evaluator_);
  const auto& walk = sensitivities_.walk(
      evaluator_.plan, tuning::heuristics::kMovesAfterExchange,
      temperature_ * tuning::heuristics::kTemperatureShareAfterExchange, penalty_, random_);
  if (walk.last.gain < shortfall) return decide(score, required);
  kept_plan_ = evaluator_.plan;
  evaluator_.plan = walk.last.plan;
  if (decide(evaluate(), required)) return true;
  std::swap(evaluator_.plan, kept_plan_);
  return false;
}

void Annealer::exchange() {
  const auto exchange = exchanges_.draw(evaluator_, operations_, random_);
  if (!exchange) return;
  exchange->toggle(evaluator_.plan);
  std::swap(evaluator_.forest, kept_forest_);
  evaluator_.regrow();
  operations_ += exchange->added_operations;
  if (try_switched(exchange->added_operations, tuning::heuristics::kRecoverableShortfall))
    return exchanges_.accept(*exchange);
  operations_ -= exchange->added_operations;
  exchange->toggle(evaluator_.plan);
  std::swap(evaluator_.forest, kept_forest_);
}

void Annealer::free_move() {
  plan_before_free_move_ = evaluator_.plan;
  if (!make_free_move(*subnetwork_, evaluator_.forest, evaluator_.plan, random_)) return;
  std::swap(evaluator_.forest, kept_forest_);
  evaluator_.regrow();
  const int before = std::exchange(operations_, evaluator_.operations());
  if (operations_ <= subnetwork_->max_operations.value_or(operations_) &&
      try_switched(operations_ - before, tuning::heuristics::kRecoverableFreeShortfall))
    return exchanges_.list_open_branches(evaluator_);
  operations_ = before;
  evaluator_.point = kept_point_;
  std::swap(evaluator_.plan, plan_before_free_move_);
  std::swap(evaluator_.forest, kept_forest_);
}

// The walk moves a set point only a little at a time.
void Annealer::flip_curtailment() {
  if (curtailable_.empty()) return;
  double& share = evaluator_.plan.curtailed[random_.pick(curtailable_)];
  const double before = std::exchange(share, share < random_.uniform() ? 1 : 0);
  if (!decide(evaluate(), sample_threshold())) share = before;
}

// The sensitivity model sees only the most loaded branch, so some load moves go to the exact flow.
void Annealer::flip_load() {
  if (loads_.empty()) return;
  std::uint8_t& served = evaluator_.plan.served[random_.pick(loads_)];
  served ^= 1;
  if (!decide(evaluate(), sample_threshold())) served ^= 1;
}

// Delayed acceptance: the walk's moves have passed the Metropolis rule on their predicted gain, so
// the exact flow applies it only to the actual gain less the predicted one.
void Annealer::walk_loads() {
  score_ = evaluator_.evaluate(tuning::powerflow::kRoughStepTolerance);
  kept_point_ = evaluator_.point;
  if (!score_.solved) return;
  sensitivities_.centre_on(evaluator_);
  sensitivities_.refresh(evaluator_, tuning::heuristics::kRefreshesPerCycle, random_);
  const auto& walk = sensitivities_.walk(evaluator_.plan, tuning::heuristics::kLinearMovesPerCycle,
                                         temperature_, penalty_, random_);
  if (!walk.moved) return;
  kept_plan_ = evaluator_.plan;
  if (merit(score_) + walk.best_valid.gain > (best_ ? best_->objective : -kNoLimit)) {
    evaluator_.plan = walk.best_valid.plan;
    evaluate();
  }
  evaluator_.plan = walk.last.plan;
  if (!decide(evaluate(), sample_threshold() + walk.last.gain))
    std::swap(evaluator_.plan, kept_plan_);
}

}  // namespace relight
