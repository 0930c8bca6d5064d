// The bare operations behind Python's nodes, candidates and model builders.
#include "lib/python/loan.hpp"

#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <stdexcept>

#include "lib/formulation/model_data.hpp"
#include "lib/io/formats.hpp"
#include "lib/network/text.hpp"
#include "lib/studies/candidate_features.hpp"

namespace relight::python {
namespace {

using Ends = std::pair<double, double>;
using Sum = std::pair<std::vector<std::pair<int, double>>, double>;  // Terms, and a constant.
using Row = std::tuple<Sum, double, double>;

Expression expression_of(const Sum& sum) {
  Expression expression = sum.second;
  for (const auto& [variable, coefficient] : sum.first)
    expression.add(coefficient, Variable{variable});
  return expression;
}

std::vector<Expression> expressions_of(const std::vector<Sum>& sums) {
  std::vector<Expression> expressions;
  for (const Sum& sum : sums) expressions.push_back(expression_of(sum));
  return expressions;
}

Constraint constraint_of(const Row& row) {
  return {expression_of(std::get<Sum>(row)), {std::get<1>(row), std::get<2>(row)}};
}

Sum sum_of(const Expression& expression) {
  Sum sum{{}, expression.constant()};
  for (const auto [variable, coefficient] : expression.terms())
    sum.first.emplace_back(variable, coefficient);
  return sum;
}

template <typename Part>
Part& lent(const Loan& loan, Part* Loan::*part) {
  if (loan.borrower != std::this_thread::get_id()) {
    throw std::runtime_error(
        "a node or a model can be used only inside choose(), or the call that it was given to, and "
        "on its thread");
  }
  if (loan.*part == nullptr) refuse("only the model of a restoration can tell that");
  return *(loan.*part);
}

const search::NodeView& node(const Loan& loan) { return lent(loan, &Loan::node); }
const ModelView& model(const Loan& loan) { return lent(loan, &Loan::model); }
Declarations& declarations(const Loan& loan) { return lent(loan, &Loan::declarations); }
ModelBuilder& builder(const Loan& loan) { return lent(loan, &Loan::builder); }
const search::Topology& topology(const Loan& loan) { return *node(loan).model().topology(); }
const NetworkModel& network_model(const Loan& loan) {
  return dynamic_cast<const NetworkModel&>(node(loan).model());
}
const Subnetwork& subnetwork(const Loan& loan) {
  return loan.model != nullptr ? detail::Internals::data(model(loan)).subnetwork
                               : network_model(loan).subnetwork();
}

nb::object domain_ends(const Loan& loan, double conic::Variable::*end) {
  std::vector<double> values;
  for (const conic::Variable& variable : node(loan).domain().variables())
    values.push_back(variable.*end);
  return to_numpy(values);
}

nb::object edge_ends(const Loan& loan) {
  const graph::Multigraph& graph = topology(loan).graph;
  std::vector<int> ends;
  for (int edge = 0; edge < graph.edge_count(); ++edge)
    ends.insert(ends.end(), {graph.edge(edge).from, graph.edge(edge).to});
  return to_numpy(ends);
}

nb::object undecided_edges(const Loan& loan) {
  std::vector<int> found;
  for (int edge = 0; edge < topology(loan).graph.edge_count(); ++edge) {
    if (node(loan).forest().state(edge) == graph::EdgeState::kUndecided) found.push_back(edge);
  }
  return to_numpy(found);
}

// Each child keeps its order, by which the search knows it again.
nb::list children_of(const search::Split& split) {
  nb::list children;
  for (const search::Restrictions& restrictions : split.children) {
    const nb::dict child;
    for (const auto [variable, lower, upper] : restrictions)
      child[nb::int_(variable)] = nb::make_tuple(lower, upper);
    children.append(child);
  }
  return children;
}

// A copy, which outlasts its node. A rule reads little of most candidates, so each part becomes a
// Python object only when it is asked for.
struct HeldCandidate {
  search::Candidate candidate;
  search::PseudoCost cost;
};

nb::object hold(const search::NodeView& view, const search::Candidate& candidate) {
  return nb::cast(HeldCandidate{candidate, view.pseudo_cost(candidate)});
}

void bind_candidate(nb::module_& module) {
  using Held = const HeldCandidate&;
  nb::class_<HeldCandidate>(module, "HeldCandidate")
      .def_prop_ro("id", [](Held held) { return held.candidate.id; })
      .def_prop_ro("kind", [](Held held) { return held.candidate.split.kind; })
      .def_prop_ro("split", [](Held held) { return children_of(held.candidate.split); })
      .def_prop_ro("fraction", [](Held held) { return held.candidate.fraction; })
      .def_prop_ro("down_cost", [](Held held) { return held.cost.down; })
      .def_prop_ro("up_cost", [](Held held) { return held.cost.up; })
      .def_prop_ro("observations", [](Held held) { return held.cost.observations; });
}

nb::list candidate_list(const Loan& loan, bool all) {
  const search::NodeView& view = node(loan);
  nb::list listed;
  for (const search::Candidate& candidate : all ? view.all_candidates() : view.candidates())
    listed.append(hold(view, candidate));
  return listed;
}

std::pair<double, nb::object> probe_child(const Loan& loan, const Child& child) {
  const search::NodeView& view = node(loan);
  const search::Probe probe = [&] {
    const nb::gil_scoped_release release;
    return view.probe(restrictions_of(child));
  }();
  return {probe.bound, probe.solution != nullptr ? to_numpy(probe.solution->x) : nb::none()};
}

using Self = const Loan&;

void bind_node(nb::class_<Loan>& loan) {
  loan.def("depth", [](Self self) { return node(self).depth(); })
      .def("bound", [](Self self) { return node(self).bound(); })
      .def("cutoff", [](Self self) { return node(self).cutoff(); })
      .def("is_solved", [](Self self) { return node(self).solution().is_solved(); })
      .def("work", [](Self self) { return node(self).work(); })
      .def("random", [](Self self) { return node(self).random(); })
      .def("x", [](Self self) { return to_numpy(node(self).solution().x); })
      .def("value", [](Self self, int variable) { return node(self).value(variable); })
      .def("reduced_costs", [](Self self) { return to_numpy(node(self).solution().reduced_costs); })
      .def("lower", [](Self self) { return domain_ends(self, &conic::Variable::lower); })
      .def("upper", [](Self self) { return domain_ends(self, &conic::Variable::upper); })
      .def("edges", edge_ends)
      .def("undecided", undecided_edges)
      .def("closed", [](Self self) { return to_numpy(topology(self).closed); })
      .def("flow", [](Self self) { return to_numpy(topology(self).flow); })
      .def("sources", [](Self self) { return to_numpy(topology(self).sources); })
      .def("variables", [](Self self) { return variables_of(network_model(self)); })
      .def("candidates", candidate_list)
      .def("model_split",
           [](Self self) -> nb::object {
             const std::optional<search::Split>& own = node(self).model_split();
             if (!own) return nb::none();
             return hold(node(self), {-1, 0.5, *own});
           })
      .def("features", [](Self self) { return to_numpy(candidate_features(node(self))); })
      .def("probe", probe_child)
      .def("add_cut", [](Self self, const Row& row, bool is_local) {
        CutBuilder& cuts = lent(self, &Loan::cuts);
        (cuts.*(is_local ? &CutBuilder::add_local : &CutBuilder::add_global))(constraint_of(row));
      });
}

void bind_view(nb::class_<Loan>& loan) {
  loan.def("elements",
           [](Self self) {
             return self.model != nullptr ? elements_of(model(self))
                                          : elements_of(network_model(self));
           })
      .def("network",
           [](Self self) { return case_to_json(subnetwork(self).network, kCaseVersion).dump(); })
      .def("base_kw", [](Self self) { return subnetwork(self).grid.kw(); })
      .def("is_outer", [](Self self) { return model(self).is_outer(); })
      .def("tolerance", [](Self self) { return model(self).tolerance(); })
      .def("centre", [](Self self, int variable) { return model(self).centre({variable}); })
      .def("bounds", [](Self self, const Sum& sum) {
        const auto [lower, upper] = model(self).bounds(expression_of(sum));
        return Ends{lower, upper};
      });
}

void bind_declarations(nb::class_<Loan>& loan) {
  loan.def("declare",
           [](Self self, std::string name, double lower, double upper, bool is_integer) {
             const auto declare = is_integer ? &Declarations::integer : &Declarations::continuous;
             return (declarations(self).*declare)(std::move(name), {lower, upper}).index;
           })
      .def("product", [](Self self, int binary, int factor) {
        return declarations(self).product({binary}, {factor}).index;
      });
}

void bind_builder(nb::class_<Loan>& loan) {
  loan.def("add", [](Self self, const Row& row) { builder(self).add(constraint_of(row)); })
      .def("if_closed",
           [](Self self, int branch, const Row& row) {
             builder(self).if_closed(model(self).branches()[branch], constraint_of(row));
           })
      .def("unless",
           [](Self self, const Sum& exceptions, const Row& row) {
             builder(self).unless(expression_of(exceptions), constraint_of(row));
           })
      .def("define",
           [](Self self, int variable, const Sum& value) {
             builder(self).define({variable}, expression_of(value));
           })
      .def("add_cone",
           [](Self self, const std::vector<Sum>& entries, const Sum& radius) {
             builder(self).add_cone(expressions_of(entries), expression_of(radius));
           })
      .def("add_rotated_cone",
           [](Self self, const std::vector<Sum>& entries, const Sum& a, const Sum& b) {
             builder(self).add_rotated_cone(expressions_of(entries), expression_of(a),
                                            expression_of(b));
           })
      .def("times", [](Self self, int product,
                       double offset) { return sum_of(builder(self).times({product}, offset)); })
      .def("restrict",
           [](Self self, int variable, double lower, double upper) {
             builder(self).restrict({variable}, {lower, upper});
           })
      .def("add_to_objective",
           [](Self self, const Sum& gain) { builder(self).add_to_objective(expression_of(gain)); })
      .def("add_power",
           [](Self self, int bus, const Sum& p, const Sum& q, bool is_load) {
             const auto add = is_load ? &ModelBuilder::add_load : &ModelBuilder::add_demand;
             (builder(self).*add)(model(self).buses()[bus], expression_of(p), expression_of(q),
                                  std::nullopt);
           })
      .def("power", [](Self self, int index, bool is_load) {
        const ModelBus& bus = model(self).buses()[index];
        const auto& [p, q] = is_load ? builder(self).load(bus) : builder(self).demand(bus);
        return std::pair(sum_of(p), sum_of(q));
      });
}

}  // namespace

search::Restrictions restrictions_of(const Child& child) {
  search::Restrictions restrictions;
  for (const auto& [variable, lower, upper] : child)
    restrictions.push_back({variable, lower, upper});
  return restrictions;
}

void bind_loan(nb::module_& module) {
  module.attr("candidate_features") =
      std::vector<std::string>(kCandidateFeatures.begin(), kCandidateFeatures.end());
  bind_candidate(module);
  nb::class_<Loan> loan(module, "Loan");
  bind_node(loan);
  bind_view(loan);
  bind_declarations(loan);
  bind_builder(loan);
}

}  // namespace relight::python
