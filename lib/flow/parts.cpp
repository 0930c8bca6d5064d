#include "lib/flow/parts.hpp"

#include "relight/graph/multigraph.hpp"

namespace relight {

Parts::Parts(const Network& network) {
  std::vector<graph::Edge> edges;
  for (const Branch& branch : network.branches) {
    if (can_close(branch)) edges.push_back({branch.from, branch.to});
  }
  const int buses = static_cast<int>(network.buses.size());
  of_bus = graph::Multigraph(buses, std::move(edges)).components();
  for (int bus = 0; bus < buses; ++bus) {
    if (of_bus[bus] == std::ssize(parts)) parts.push_back({.first_bus = bus});
  }
  for (const Generator& unit : network.generators) parts[of_bus[unit.bus]].has_generator = true;
  for (const Substation& unit : network.substations) parts[of_bus[unit.bus]].has_substation = true;
}

}  // namespace relight
