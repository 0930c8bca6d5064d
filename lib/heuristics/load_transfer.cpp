// Load transfer: every load stays served, and branch exchanges move it off what is overloaded.
//
// The annealer sheds load at an overload, and is then content. Serving it all may take several
// exchanges of which each alone is worse, as when a neighbouring feeder must first pass some of its
// own load on. So this walk may not shed, and anneals
//   ln(violation + floor) + price·operations.
// The logarithm lets it climb further while it is far from valid.
#include <algorithm>
#include <cmath>
#include <utility>

#include "lib/heuristics/branch_exchange.hpp"
#include "lib/heuristics/local_search.hpp"
#include "lib/tuning/heuristics.hpp"
#include "lib/tuning/powerflow.hpp"

namespace relight {
namespace {

using namespace tuning::heuristics;

class LoadTransfer {
 public:
  LoadTransfer(const Subnetwork& subnetwork, const PerUnitPlan& start, std::uint64_t seed)
      : start_(start), evaluator_(subnetwork, start), random_(seed) {
    const auto loads = std::ranges::count_if(subnetwork.grid.buses, &Grid::Bus::has_load);
    floor_ = kTransferFloorShare * subnetwork.rated_kw / subnetwork.grid.kw() /
             std::max(1.0, static_cast<double>(loads));
  }

  // One cooling, from the start.
  void walk(int moves, const StopCheck& should_stop) {
    evaluator_.reset(start_);
    exchanges_.list_open_branches(evaluator_);
    operations_ = evaluator_.operations();
    met_valid_plan_ = false;
    energy_ = evaluate();
    for (int move = 0; move < moves && !should_stop(); ++move) {
      try_exchange(kFirstTransferTemperature *
                   std::pow(kLastTransferTemperature / kFirstTransferTemperature,
                            static_cast<double>(move) / moves));
    }
    // The next walk looks for a simpler plan than this one's, or if it has none, further afield.
    price_ = met_valid_plan_ ? 2 * price_ : std::max(price_ / 2, kLeastPriceOfOperation);
  }

  const std::optional<FeasiblePlan>& best() const { return best_; }

 private:
  void try_exchange(double temperature) {
    const auto exchange = exchanges_.draw(evaluator_, operations_, random_);
    if (!exchange) return;
    kept_point_ = evaluator_.point;
    exchange->toggle(evaluator_.plan);
    std::swap(evaluator_.forest, kept_forest_);
    evaluator_.regrow();
    operations_ += exchange->added_operations;
    // While no flow solves, every exchange passes.
    if (const double energy = evaluate(); energy <= energy_ + random_.allowance(temperature)) {
      energy_ = energy;
      return exchanges_.accept(*exchange);
    }
    operations_ -= exchange->added_operations;
    exchange->toggle(evaluator_.plan);
    std::swap(evaluator_.forest, kept_forest_);
    std::swap(evaluator_.point, kept_point_);
  }

  double evaluate() {
    const Score score = evaluator_.evaluate(tuning::powerflow::kRoughStepTolerance);
    if (!score.solved) return kNoLimit;
    met_valid_plan_ = met_valid_plan_ || score.valid();
    if (score.valid() && (!best_ || operations_ < best_->operations))
      keep_better(evaluator_.subnetwork(), evaluator_.verify(), best_);
    return std::log(score.violation + floor_) + price_ * operations_;
  }

  const PerUnitPlan& start_;
  PlanEvaluator evaluator_;
  Random random_;
  ExchangeSampler exchanges_;
  double floor_;
  double price_ = kFirstPriceOfOperation;
  bool met_valid_plan_ = false;  // In this walk.
  int operations_ = 0;
  double energy_ = kNoLimit;
  OperatingPoint kept_point_;
  RootedForest kept_forest_;
  std::optional<FeasiblePlan> best_;
};

}  // namespace

std::optional<FeasiblePlan> transfer_load(const Subnetwork& subnetwork, PerUnitPlan start,
                                          std::int64_t work, std::uint64_t seed,
                                          const StopCheck& should_stop) {
  const Grid& grid = subnetwork.grid;
  for (int bus = 0; bus < grid.size(); ++bus) {
    if (grid.buses[bus].can_shed()) start.served[bus] = 1;
  }
  LoadTransfer transfer(subnetwork, start, seed);
  const auto moves = static_cast<std::int64_t>(static_cast<double>(work) / work_per_flow(grid));
  const int moves_per_walk = kTransferMovesPerBus * grid.size();
  for (std::int64_t left = moves; left > 0 && !should_stop(); left -= moves_per_walk)
    transfer.walk(static_cast<int>(std::min<std::int64_t>(left, moves_per_walk)), should_stop);
  return transfer.best();
}

}  // namespace relight
