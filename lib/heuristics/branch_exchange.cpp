#include "lib/heuristics/branch_exchange.hpp"

#include <algorithm>

#include "lib/tuning/heuristics.hpp"

namespace relight {

void ExchangeSampler::list_open_branches(const PlanEvaluator& evaluator) {
  open_branches_.clear();
  for (int l = 0; l < std::ssize(evaluator.plan.closed); ++l) {
    const Grid::Branch& branch = evaluator.subnetwork().grid.branches[l];
    if (evaluator.plan.closed[l] == 0 && evaluator.forest.energised(branch.from) &&
        evaluator.forest.energised(branch.to))
      open_branches_.push_back(l);
  }
}

std::optional<BranchExchange> ExchangeSampler::draw(const PlanEvaluator& evaluator, int operations,
                                                    Random& random) {
  if (open_branches_.empty()) return std::nullopt;
  const Subnetwork& subnetwork = evaluator.subnetwork();
  const std::vector<Grid::Branch>& branches = subnetwork.grid.branches;
  const int closing = random.pick(open_branches_);
  const Grid::Branch& closed = branches[closing];
  evaluator.forest.loop_closed_by(closed, loop_);
  std::erase_if(loop_, [&](int l) { return !branches[l].switchable; });
  if (loop_.empty()) return std::nullopt;
  int opening = random.pick(loop_);
  if (random.below(tuning::heuristics::kExchangesPerAdjacentOne) == 0) {
    const int beside =
        evaluator.forest.places[random.below(2) == 0 ? closed.from : closed.to].branch;
    if (std::ranges::find(loop_, beside) != loop_.end()) opening = beside;
  }
  const int added =
      (closed.normally_closed ? -1 : 1) + (branches[opening].normally_closed ? 1 : -1);
  if (subnetwork.max_operations && operations + added > *subnetwork.max_operations)
    return std::nullopt;
  return BranchExchange{closing, opening, added};
}

void ExchangeSampler::accept(const BranchExchange& exchange) {
  std::ranges::replace(open_branches_, exchange.closing, exchange.opening);
}

}  // namespace relight
