#include "lib/methods/local/annealer.hpp"

#include <algorithm>
#include <cmath>

#include "lib/methods/local/local_search.hpp"

namespace relight {
namespace {

constexpr int kRefreshesACycle = 2;
constexpr int kLinearMovesACycle = 150;
constexpr double kRecoverable = 0.1;        // Of the mean worth of a load.
constexpr double kTollOfAnOperation = 1.5;  // Of the temperature.
constexpr int kMovesAfterAnExchange = 30;
// The penalty falls faster after a valid cycle than it rises after an invalid one, so that one
// cycle in seven is valid: a low penalty lets the walk cross between valleys.
constexpr double kPenaltyRise = 1.02;
constexpr double kPenaltyFall = 0.89;

int exchanges_a_cycle(const Region& region) {
  const int loops = region.merged.edge_count() - region.merged.vertex_count() +
                    static_cast<int>(region.parts.parts.size());
  return loops == 0 ? 0 : std::clamp(loops / 2, 6, 32);
}

}  // namespace

double Annealer::work_of_a_cycle(const Region& region) {
  const double size = region.grid.size() + 8.0;
  return size * 190 * (exchanges_a_cycle(region) + kRefreshesACycle + 4) + 130 * kLinearMovesACycle;
}

Annealer::Annealer(const Region& region, const Setting& start)
    : region_(&region),
      trial_(region, start),
      response_(region),
      operations_(region.operations(start.closed)) {
  for (int bus = 0; bus < region.grid.size(); ++bus) {
    if (region.grid.nodes[bus].has_load()) loads_.push_back(bus);
  }
  for (int l = 0; l < std::ssize(start.closed); ++l) {
    if (start.closed[l] == 0) open_lines_.push_back(l);
  }
  load_worth_ = region.objective_scale / std::max<double>(1, static_cast<double>(loads_.size()));
  unbeatable_ = plain_bound(region) - 1e-9 * region.objective_scale;
  penalty_ = 2 * region.objective_scale * region.grid.kw() / region.rated_kw;
  least_penalty_ = 1e-2 * penalty_;
  score_ = trial_.evaluate(Trial::kExact);
  if (!score_.solved) {
    std::ranges::fill(trial_.setting.served, 0);
    score_ = trial_.evaluate(Trial::kExact);
  }
  kept_point_ = trial_.point;
  best_ = trial_.verify();
  if (!score_.solved) return;
  response_.centre_on(trial_);
  response_.refresh(trial_, response_.columns(), random_);
}

double Annealer::merit(const Score& score) const {
  return score.solved ? score.objective - penalty_ * score.violation : -kNoLimit;
}

void Annealer::run(const Schedule& schedule, const std::function<bool()>& should_stop) {
  const double cooling = schedule.last_temperature / schedule.first_temperature;
  recent_merit_ = 0;
  for (int cycle = 0; cycle < schedule.cycles && !should_stop(); ++cycle) {
    if (best_ && best_->objective >= unbeatable_) return;
    temperature_ = load_worth_ * schedule.first_temperature *
                   std::pow(cooling, (cycle + 1.0) / schedule.cycles);
    for (int k = 0; schedule.switching && k < exchanges_a_cycle(*region_); ++k) exchange();
    flip_load();
    walk_loads();
    if (2 * cycle + 1 >= schedule.cycles) recent_merit_ += merit(score_);
    penalty_ = std::clamp(penalty_ * (score_.valid() ? kPenaltyFall : kPenaltyRise), least_penalty_,
                          1e7 * least_penalty_);
  }
}

Score Annealer::evaluate() {
  const Score score = trial_.evaluate(Trial::kRough);
  const double noise = 1e-9 * region_->objective_scale;
  const double lead = best_ ? score.objective - best_->objective : kNoLimit;
  if (score.valid() && (lead > noise || (lead > -noise && operations_ < best_->operations))) {
    keep_better(*region_, trial_.verify(), best_);
  }
  return score;
}

bool Annealer::decide(const Score& score, double needed) {
  const bool accepted = score.solved && merit(score) >= needed;
  if (accepted) {
    score_ = score;
    kept_point_ = trial_.point;
  } else {
    trial_.point = kept_point_;
  }
  return accepted;
}

// The loads and knobs are fitted to the old topology, so an exchange that falls just short gets a
// second chance with them adjusted.
bool Annealer::try_exchanged(int added_operations) {
  // With no voltage term most exchanges change nothing, and a free walk would scramble the
  // switches.
  const double toll =
      region_->grid.objective.voltage_weight == 0 ? kTollOfAnOperation * temperature_ : 0;
  const double wanted = needed() + toll * added_operations;
  const Score score = evaluate();
  const double shortfall = wanted - merit(score);
  if (!(response_.is_ready() && shortfall > 0 && shortfall < kRecoverable * load_worth_))
    return decide(score, wanted);
  response_.centre_on(trial_);
  const auto& walk =
      response_.walk(trial_.setting, kMovesAfterAnExchange, temperature_ / 4, penalty_, random_);
  if (walk.last.gain < shortfall) return decide(score, wanted);
  kept_setting_ = trial_.setting;
  trial_.setting = walk.last.setting;
  if (decide(evaluate(), wanted)) return true;
  std::swap(trial_.setting, kept_setting_);
  return false;
}

// Closes an open line and opens another on the loop that it makes: often a neighbour, since that
// moves the least load.
void Annealer::exchange() {
  const Grid& grid = region_->grid;
  int& open = open_lines_[random_.below(open_lines_.size())];
  const Grid::Line& closing = grid.lines[open];
  trial_.layout.loop_closed_by(closing, loop_);
  std::erase_if(loop_, [&](int l) { return !grid.lines[l].switchable; });
  if (loop_.empty()) return;
  int opening = random_.pick(loop_);
  if (random_.below(2) == 0) {
    const int beside = trial_.layout.places[random_.below(2) == 0 ? closing.from : closing.to].line;
    if (std::ranges::find(loop_, beside) != loop_.end()) opening = beside;
  }
  const int added =
      (closing.normally_closed ? -1 : 1) + (grid.lines[opening].normally_closed ? 1 : -1);
  if (operations_ + added > region_->max_operations.value_or(operations_ + added)) return;

  Flags& closed = trial_.setting.closed;
  std::swap(closed[open], closed[opening]);
  std::swap(trial_.layout, kept_layout_);
  trial_.regrow();
  operations_ += added;
  if (try_exchanged(added)) {
    open = opening;
    return;
  }
  operations_ -= added;
  std::swap(closed[open], closed[opening]);
  std::swap(trial_.layout, kept_layout_);
}

// The response model sees only the worst line, so some load moves go to the exact flow.
void Annealer::flip_load() {
  if (loads_.empty()) return;
  std::uint8_t& served = trial_.setting.served[random_.pick(loads_)];
  served ^= 1;
  if (!decide(evaluate(), needed())) served ^= 1;
}

// Delayed acceptance: the walk has paid for its predicted loss, so the exact flow judges only the
// error of the prediction.
void Annealer::walk_loads() {
  score_ = trial_.evaluate(Trial::kRough);
  kept_point_ = trial_.point;
  if (!score_.solved) return;
  response_.centre_on(trial_);
  response_.refresh(trial_, kRefreshesACycle, random_);
  const auto& walk =
      response_.walk(trial_.setting, kLinearMovesACycle, temperature_, penalty_, random_);
  if (!walk.moved) return;
  kept_setting_ = trial_.setting;
  if (merit(score_) + walk.best_valid.gain > (best_ ? best_->objective : -kNoLimit)) {
    trial_.setting = walk.best_valid.setting;
    evaluate();
  }
  trial_.setting = walk.last.setting;
  if (!decide(evaluate(), needed() + walk.last.gain)) std::swap(trial_.setting, kept_setting_);
}

}  // namespace relight
