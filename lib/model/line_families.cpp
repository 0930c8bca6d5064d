#include "lib/model/families.hpp"

namespace relight {
namespace {

// v_from/tap² − v_to − 2(rP + xQ) + (r² + x²)ℓ: zero on a closed line, and on an open one the step
// in v across the switch.
Sum voltage_gap(const NodeBuilder& node, int l) {
  const Grid::Line& line = node.grid.lines[l];
  const auto& branch = node.index.branches[l];
  return Sum{{node.index.buses[line.from].v, line.ratio}, {node.index.buses[line.to].v, -1}}
      .add(branch.p, -2 * line.r)
      .add(branch.q, -2 * line.x)
      .add(branch.current, line.r * line.r + line.x * line.x);
}

// lo·(1 − closed) ≤ gap ≤ hi·(1 − closed)
void add_switched_gap(NodeBuilder& node, int l, const Sum& gap, Interval if_open) {
  const int closed = node.index.branches[l].closed;
  node.between(if_open.lo, Sum(gap).add(closed, if_open.lo), kNoLimit);
  node.between(-kNoLimit, Sum(gap).add(closed, if_open.hi), if_open.hi);
}

void add_chain_gaps(NodeBuilder& node, int c) {
  const graph::Chain& chain = node.index.topology.chains[c];
  const int chain_gap = node.index.gaps[c];
  const Interval known = node.range(chain_gap);
  Sum total{{chain_gap, -1}};
  for (std::size_t k = 0; k < chain.edges.size(); ++k) {
    const int l = chain.edges[k];
    if (node.is_closed(l)) continue;
    const Grid::Line& line = node.grid.lines[l];
    const double along = node.region.vertex_of_bus[line.from] == chain.vertices[k] ? 1 : -1;
    const Sum gap = voltage_gap(node, l);
    total.add(gap, along);
    if (node.is_open(l)) continue;
    const Interval across = line.ratio * node.range(node.index.buses[line.from].v) -
                            node.range(node.index.buses[line.to].v);
    const Interval if_open = meet(across, along * known);
    add_switched_gap(node, l, gap,
                     node.formulation.derived_bounds && if_open.width() > 0
                         ? if_open
                         : Interval::of(node.index.all[chain_gap]));
  }
  node.zero(total);
}

}  // namespace

void add_switching(NodeBuilder& node) {
  node.index.topology.add_rows(node.problem);
  if (!node.region.max_operations) return;
  Sum operations;
  for (std::size_t l = 0; l < node.grid.lines.size(); ++l) {
    const bool normally_closed = node.grid.lines[l].normally_closed;
    operations.add(node.index.branches[l].closed, normally_closed ? -1 : 1);
    operations.constant += normally_closed ? 1 : 0;
  }
  node.between(-kNoLimit, operations, *node.region.max_operations);
}

void add_power_balance(NodeBuilder& node) {
  for (int l = 0; l < std::ssize(node.grid.lines); ++l) {
    const Grid::Line& line = node.grid.lines[l];
    const auto& branch = node.index.branches[l];
    const auto add_shunt = [&](int bus, double ratio, int product) {
      if (product < 0) return;
      const Sum v =
          node.times(branch.closed, node.index.buses[bus].v, 1, product).add(branch.closed, 1);
      node.demands[bus].p.add(v, ratio * line.end_p);
      node.demands[bus].q.add(v, ratio * line.end_q);
    };
    add_shunt(line.from, line.ratio, node.index.charging[l].from);
    add_shunt(line.to, 1, node.index.charging[l].to);
    if (node.is_open(l)) continue;
    node.demands[line.from].p.add(branch.p, 1);
    node.demands[line.from].q.add(branch.q, 1);
    node.demands[line.to].p.add(branch.p, -1).add(branch.current, line.r);
    node.demands[line.to].q.add(branch.q, -1).add(branch.current, line.x);
  }
  for (const auto& [p, q] : node.demands) {
    node.zero(p);
    node.zero(q);
  }
}

void add_voltage_drops(NodeBuilder& node) {
  for (int l = 0; l < std::ssize(node.grid.lines); ++l) {
    if (node.is_closed(l)) node.zero(voltage_gap(node, l));
  }
  for (int chain = 0; chain < std::ssize(node.index.gaps); ++chain) add_chain_gaps(node, chain);
}

// P² + Q² ≤ vℓ. An open line has P = Q = 0, so v may give way to closed·v, or to the bound
// v − v_min·(1 − closed) on it, which needs no variable of its own.
void add_current_cones(NodeBuilder& node) {
  for (int l = 0; l < std::ssize(node.grid.lines); ++l) {
    if (node.is_open(l)) continue;
    const Grid::Line& line = node.grid.lines[l];
    const auto& branch = node.index.branches[l];
    const int v = node.index.buses[line.from].v;
    const double given_way = node.formulation.perspective ? line.ratio * node.range(v).lo : 0;
    node.problem.begin_cone(conic::ConeKind::kRotated);
    node.problem.add_to_cone({{v, 0.5 * line.ratio}, {branch.closed, 0.5 * given_way}},
                             -0.5 * given_way);
    node.problem.add_to_cone({{branch.current, 1}});
    node.problem.add_to_cone({{branch.p, 1}});
    node.problem.add_to_cone({{branch.q, 1}});
  }
}

// The variables' bounds hold the limits at the `from` end.
void add_line_limits(NodeBuilder& node) {
  const double slack = node.model.is_outer() ? node.grid.power_tolerance() : 0;
  for (int l = 0; l < std::ssize(node.grid.lines); ++l) {
    if (node.is_open(l)) continue;
    const Grid::Line& line = node.grid.lines[l];
    const auto& branch = node.index.branches[l];
    const auto add_limits = [&](int flow, double impedance, double limit) {
      const Sum arriving = Sum{{flow, 1}}.add(branch.current, -impedance);
      const Interval reach = node.range(arriving);
      if (reach.lo < -limit - slack && impedance > 0)
        node.between(-limit - slack, arriving, kNoLimit);
      if (reach.hi > limit + slack && impedance < 0)
        node.between(-kNoLimit, arriving, limit + slack);
      if (node.is_closed(l)) return;
      node.at_most_zero(Sum{{flow, 1}}.add(branch.closed, -node.range(flow).hi));
      node.at_most_zero(Sum{{flow, -1}}.add(branch.closed, node.range(flow).lo));
    };
    add_limits(branch.p, line.r, line.p_max);
    add_limits(branch.q, line.x, line.q_max);
    if (node.is_closed(l)) continue;
    node.at_most_zero({{branch.current, 1}, {branch.closed, -node.range(branch.current).hi}});
  }
}

}  // namespace relight
