#include <algorithm>
#include <cmath>

#include "lib/methods/local/local_search.hpp"
#include "lib/methods/methods.hpp"
#include "lib/model/nonconvexity.hpp"

namespace relight {
namespace {

// The exact problem: an outer model whose incumbents come from the exact flow.
class ExactModel final : public RestorationModel {
 public:
  using RestorationModel::RestorationModel;

  std::optional<search::Incumbent> complete(const conic::Solution& solution) const override {
    const std::optional<Found> found = tune_knobs(region(), setting_of(solution.x));
    if (!found) return std::nullopt;
    return search::Incumbent{-found->objective, choices_of(found->setting)};
  }

  std::optional<search::Split> refine(const search::NodeView& node) const override {
    std::optional<search::Split> split = RestorationModel::refine(node);
    return split ? split : split_nonconvexity(*this, node);
  }
};

}  // namespace

void certify(const Region& region, Outcome& outcome, Run& run) {
  const double began = run.seconds();
  ModelSpec spec = model_spec(region, run);
  // Each of these would make the model something other than a relaxation, or a useless one.
  spec.tangent.reset();
  spec.formulation.loss_penalty = 0;
  spec.formulation.load_envelopes = true;
  const ExactModel model(region, spec);

  search::Options options = options_for(model, "global", run);
  options.work_limit = run.work_unless_timed(Budgets(region).single_search);
  if (outcome.plan)
    options.incumbent = {-outcome.plan->objective, model.choices_of(outcome.plan->setting)};
  options.debug_solution.reset();
  if (const auto& plan = run.options().debug_plan) {
    if (const auto known = Trial(region, Setting(region.grid, region.extract(*plan))).verify()) {
      options.debug_solution = {-known->objective, model.choices_of(known->setting)};
    }
  }
  const search::Summary summary = search::minimise(model, options, run.plugins());
  outcome.stages.push_back(run.describe("global", summary, -1, began));
  outcome.bound = std::min(outcome.bound, -summary.bound);
  if (!summary.incumbent) return;
  keep_better(region, Trial(region, model.setting_of(summary.incumbent->x)).verify(), outcome.plan);
  if (outcome.plan) spare_switches(region, *outcome.plan, run);
}

}  // namespace relight
