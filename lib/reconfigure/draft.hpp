#pragma once

#include <optional>
#include <vector>

#include "lib/reconfigure/balance.hpp"
#include "lib/reconfigure/draw.hpp"
#include "lib/reconfigure/loss_model.hpp"

namespace relight::least_loss {

// What meets at a bus: arrivals count as positive.
struct Meeting {
  Balance p;
  Balance q;
  // Its spurs' extra loss is at least Σ least_extra + least_extra_constant.
  std::vector<conic::Term> least_extra;
  double least_extra_constant = 0;
  std::optional<Interval> q_per_loss;

  void allow_extra(const Draw& draw) {
    if (draw.q_per_loss) q_per_loss = hull(q_per_loss.value_or(*draw.q_per_loss), *draw.q_per_loss);
  }
};

// A node's relaxation while it is being written.
class Draft {
 public:
  Draft(const LossModel& loss_model, const search::Domain& node, conic::Problem& output);

  Interval v_range(int junction) const {
    return Interval::of(domain.variables()[model.v(junction)]);
  }
  bool surely_feeds(int way) const { return domain.lower(model.feeds(way)) == 1; }

  // The bounds must hold in every valid forest. They make the dual bound rigorous, and cost the
  // solver nothing unless they are enforced.
  int new_variable(double lower, double upper, bool enforced = false);
  // Adds loss·term, in per unit, to the objective.
  void charge(conic::Term term, double loss);
  std::optional<Draw> fold(std::span<const SpurBus> spur, Interval v);
  // With the bus's own demand.
  std::optional<Draw> fold_lateral(int bus, Interval v);
  // Writes a bus's balances, with one variable for the extra loss of all its spurs.
  void close(Meeting& meeting);

  const LossModel& model;
  const search::Domain& domain;
  conic::Problem& problem;
  const Grid& grid;
  const Skeleton& skeleton;
  const Ranges& ranges;
  // By junction.
  std::vector<Draw> laterals;
  std::vector<Meeting> meetings;

 private:
  SpurFolder folder_;
  int next_spare_;
};

}  // namespace relight::least_loss
