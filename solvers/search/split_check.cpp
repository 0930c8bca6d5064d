#include "solvers/search/split_check.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <tuple>

namespace relight::search {
namespace {

using conic::kInfinity;

bool narrows(const Restriction& restriction, const Domain& domain) {
  return restriction.lower > domain.lower(restriction.variable) ||
         restriction.upper < domain.upper(restriction.variable);
}

// Takes the children out of the box one at a time; whatever is left must hold no forest.
bool covers(std::span<const Restrictions> children, Domain box,
            const std::function<bool()>& must_stop) {
  if (!box.settle() || must_stop()) return true;
  // Most children of a wide split plainly miss the box, which saves copying it for them.
  const auto is_ruled_out = [&](const Restriction& r) {
    return r.lower >= box.upper(r.variable) + 1 || r.upper <= box.lower(r.variable) - 1;
  };
  while (!children.empty() && std::ranges::any_of(children[0], is_ruled_out))
    children = children.subspan(1);
  if (children.empty()) return false;
  if (Domain shared = box; !shared.restrict(children[0]) || !shared.settle()) {
    return covers(children.subspan(1), std::move(box), must_stop);
  }
  for (const Restriction& inside : children[0]) {
    const auto [variable, lower, upper] = inside;
    const bool integer = box.variables()[variable].integer;
    const auto covers_outside = [&](const Restriction& outside) {
      Domain rest = box;
      return !rest.restrict(outside) || covers(children.subspan(1), std::move(rest), must_stop);
    };
    const double below = integer ? std::ceil(lower) - 1 : std::nextafter(lower, -kInfinity);
    const double above = integer ? std::floor(upper) + 1 : std::nextafter(upper, kInfinity);
    if (lower > box.lower(variable) && !covers_outside({variable, -kInfinity, below})) return false;
    if (upper < box.upper(variable) && !covers_outside({variable, above, kInfinity})) return false;
    box.restrict(inside);
  }
  return true;
}

// Two edges of a chain that every child treats alike can swap places in any forest, so only one of
// them need ever be open. Without this, children that are long paths take exponential time.
void close_twins(const Split& split, const Topology& topology, Domain& box) {
  using Treatment = std::vector<std::tuple<std::size_t, double, double>>;
  std::map<int, Treatment> treatments;  // By variable.
  for (std::size_t c = 0; c < split.children.size(); ++c) {
    for (const auto [variable, lower, upper] : split.children[c])
      treatments[variable].emplace_back(c, lower, upper);
  }
  for (const graph::Chain& chain : topology.chains) {
    std::set<Treatment> seen;
    for (const int edge : chain.edges) {
      const auto found = treatments.find(topology.closed[edge]);
      if (found == treatments.end() || box.is_fixed(found->first)) continue;
      if (!seen.insert(found->second).second) box.restrict(Restriction::fix(found->first, 1));
    }
  }
}

}  // namespace

std::optional<std::string> find_fault(const Restriction& restriction, const Domain& domain) {
  if (restriction.variable < 0 || restriction.variable >= std::ssize(domain.variables()))
    return fmt::format("restricts variable {}, which does not exist", restriction.variable);
  if (std::isnan(restriction.lower) || std::isnan(restriction.upper))
    return "has a bound that is not a number";
  return std::nullopt;
}

std::optional<std::string> find_fault(const Split& split, const Domain& domain,
                                      const Topology* topology,
                                      const std::function<bool()>& must_stop) {
  for (std::size_t c = 0; c < split.children.size(); ++c) {
    bool smaller = false;
    for (const Restriction& restriction : split.children[c]) {
      if (const auto fault = find_fault(restriction, domain))
        return fmt::format("child {} {}", c, *fault);
      smaller = smaller || narrows(restriction, domain);
    }
    if (!smaller) return fmt::format("child {} is no smaller than the node", c);
  }
  Domain box = domain;
  if (topology != nullptr) close_twins(split, *topology, box);
  if (!covers(split.children, std::move(box), must_stop))
    return "its children leave out part of the node";
  return std::nullopt;
}

}  // namespace relight::search
