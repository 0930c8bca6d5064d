#include "lib/reconfigure/draft.hpp"

namespace relight::least_loss {

Draft::Draft(const LossModel& loss_model, const search::Domain& node, conic::Problem& output)
    : model(loss_model),
      domain(node),
      problem(output),
      grid(model.region().grid),
      skeleton(model.skeleton()),
      ranges(model.ranges()),
      meetings(skeleton.junctions.size()),
      folder_(grid, ranges),
      next_spare_(model.first_spare()) {}

int Draft::new_variable(double lower, double upper, bool enforced) {
  conic::Variable& variable = problem.variables[next_spare_];
  variable = {.implied_bounds = !enforced};
  if (!is_vast(lower)) variable.lower = lower;
  if (!is_vast(upper)) variable.upper = upper;
  return next_spare_++;
}

void Draft::charge(conic::Term term, double loss) {
  problem.variables[term.variable].cost += term.coefficient * loss * grid.kw();
}

std::optional<Draw> Draft::fold(std::span<const SpurBus> spur, Interval v) {
  return folder_.fold(spur, v, model.typical_v(spur[0].bus));
}

std::optional<Draw> Draft::fold_lateral(int bus, Interval v) {
  std::optional<Draw> draw = fold(skeleton.laterals[bus], v);
  if (!draw) return draw;
  const auto [p, q] = bus_demand(grid.nodes[bus], v);
  draw->p = draw->p + p;
  draw->q = draw->q + q;
  return draw;
}

void Draft::close(Meeting& meeting) {
  if (meeting.q_per_loss) {
    const int extra = new_variable(0, ranges.loss.width());
    charge({extra, 1}, 1);
    meeting.p.add(extra, -1);
    meeting.q.add(extra, -*meeting.q_per_loss);
    meeting.least_extra.push_back({extra, -1});
    problem.add_row(-conic::kInfinity, meeting.least_extra, -meeting.least_extra_constant);
  }
  meeting.p.write(problem);
  meeting.q.write(problem);
}

}  // namespace relight::least_loss
