#include "solvers/search/splits.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace relight::search {
namespace {

using conic::kInfinity;

bool is_fractional(double fraction) { return std::min(fraction, 1 - fraction) > kIntegrality; }

Split split_after(int variable, double floor) {
  return {{{{variable, -kInfinity, floor}}, {{variable, floor + 1, kInfinity}}}};
}

// Halves the chain where the relaxed solution's share of the open edge is halved. Either the first
// part is closed, or the open edge is in it and the second part is closed.
std::optional<Candidate> halve_chain(const Model& model, int chain, const Domain& domain,
                                     const std::vector<double>& x) {
  const Topology& topology = *model.topology();
  std::vector<int> free;
  for (const int edge : topology.chains[chain].edges) {
    if (!domain.is_fixed(topology.closed[edge])) free.push_back(edge);
  }
  const double half = (1 - x[topology.whole[chain]]) / 2;
  std::size_t cut = 0;
  double share = -1;
  double sum = 0;
  for (std::size_t k = 1; k < free.size(); ++k) {
    sum += 1 - x[topology.closed[free[k - 1]]];
    if (std::abs(sum - half) >= std::abs(share - half)) continue;
    cut = k;
    share = sum;
  }
  if (cut == 0 || !is_fractional(share) || 2 * half - share < kIntegrality) return std::nullopt;
  Split split{{{}, {Restriction::fix(topology.whole[chain], 0)}}};
  for (std::size_t k = 0; k < free.size(); ++k) {
    split.children[k < cut ? 0 : 1].push_back(Restriction::fix(topology.closed[free[k]], 1));
  }
  return Candidate{static_cast<int>(x.size()) + free[cut - 1], share, std::move(split)};
}

bool narrows(const Restriction& restriction, const Domain& domain) {
  return restriction.lower > domain.lower(restriction.variable) ||
         restriction.upper < domain.upper(restriction.variable);
}

// Takes the children out of the box one at a time; whatever is left must hold no forest.
bool covers(std::span<const Restrictions> children, Domain box) {
  if (!box.settle()) return true;
  if (children.empty()) return false;
  if (Domain shared = box; !shared.restrict(children[0]) || !shared.settle()) {
    return covers(children.subspan(1), std::move(box));
  }
  for (const Restriction& inside : children[0]) {
    const auto [variable, lower, upper] = inside;
    const bool integer = box.variables()[variable].integer;
    const auto covers_outside = [&](const Restriction& outside) {
      Domain rest = box;
      return !rest.restrict(outside) || covers(children.subspan(1), std::move(rest));
    };
    const double below = integer ? std::ceil(lower) - 1 : std::nextafter(lower, -kInfinity);
    const double above = integer ? std::floor(upper) + 1 : std::nextafter(upper, kInfinity);
    if (lower > box.lower(variable) && !covers_outside({variable, -kInfinity, below})) return false;
    if (upper < box.upper(variable) && !covers_outside({variable, above, kInfinity})) return false;
    box.restrict(inside);
  }
  return true;
}

}  // namespace

int candidate_id_count(const Model& model) {
  const Topology* topology = model.topology();
  return static_cast<int>(model.variables().size()) +
         (topology != nullptr ? topology->graph.edge_count() : 0);
}

std::vector<Candidate> find_candidates(const Model& model, const Domain& domain,
                                       const std::vector<double>& x) {
  std::vector<Candidate> candidates;
  std::vector<bool> covered(x.size());
  if (const Topology* topology = model.topology()) {
    for (int chain = 0; chain < std::ssize(topology->chains); ++chain) {
      if (auto halves = halve_chain(model, chain, domain, x))
        candidates.push_back(std::move(*halves));
    }
    for (const int variable : topology->closed) covered[variable] = true;
    for (const int variable : topology->whole) covered[variable] = false;
  }
  for (int variable = 0; variable < std::ssize(x); ++variable) {
    if (!domain.variables()[variable].integer || covered[variable]) continue;
    const double value = std::clamp(x[variable], domain.lower(variable), domain.upper(variable));
    const double floor = std::floor(value);
    if (!is_fractional(value - floor)) continue;
    candidates.push_back({variable, value - floor, split_after(variable, floor)});
  }
  return candidates;
}

std::optional<Split> last_resort_split(const Domain& domain, const std::vector<double>& x) {
  int best = -1;
  double best_distance = -1;
  for (int variable = 0; variable < std::ssize(x); ++variable) {
    if (!domain.variables()[variable].integer || domain.is_fixed(variable)) continue;
    const double distance = std::abs(x[variable] - std::round(x[variable]));
    if (distance <= best_distance) continue;
    best = variable;
    best_distance = distance;
  }
  if (best < 0) return std::nullopt;
  return split_after(best,
                     std::clamp(std::floor(x[best]), domain.lower(best), domain.upper(best) - 1));
}

Restrictions round_all(const Model& model, const Domain& domain, const std::vector<double>& x) {
  std::vector<double> rounded(x.size());
  for (int variable = 0; variable < std::ssize(x); ++variable) {
    rounded[variable] =
        std::clamp(std::round(x[variable]), domain.lower(variable), domain.upper(variable));
  }
  if (const Topology* topology = model.topology()) {
    std::vector<double> weights;
    for (const int closed : topology->closed) {
      weights.push_back(domain.is_fixed(closed) ? 4 * domain.lower(closed) - 2 : x[closed]);
    }
    const std::vector<bool> forest = topology->graph.heaviest_forest(weights);
    for (std::size_t e = 0; e < forest.size(); ++e)
      rounded[topology->closed[e]] = forest[e] ? 1 : 0;
    for (std::size_t c = 0; c < topology->chains.size(); ++c) {
      const auto in_forest = [&](int edge) { return forest[edge]; };
      rounded[topology->whole[c]] =
          std::ranges::all_of(topology->chains[c].edges, in_forest) ? 1 : 0;
    }
  }
  Restrictions fixes;
  for (int variable = 0; variable < std::ssize(x); ++variable) {
    if (!domain.variables()[variable].integer || domain.is_fixed(variable)) continue;
    fixes.push_back(Restriction::fix(variable, rounded[variable]));
  }
  return fixes;
}

std::optional<std::string> find_fault(const Split& split, const Domain& domain) {
  for (std::size_t c = 0; c < split.children.size(); ++c) {
    bool smaller = false;
    for (const Restriction& restriction : split.children[c]) {
      if (restriction.variable < 0 || restriction.variable >= std::ssize(domain.variables())) {
        return fmt::format("child {} restricts variable {}, which does not exist", c,
                           restriction.variable);
      }
      if (std::isnan(restriction.lower) || std::isnan(restriction.upper)) {
        return fmt::format("child {} has a bound that is not a number", c);
      }
      smaller = smaller || narrows(restriction, domain);
    }
    if (!smaller) return fmt::format("child {} is no smaller than the node", c);
  }
  if (!covers(split.children, domain)) return "its children leave out part of the node";
  return std::nullopt;
}

}  // namespace relight::search
