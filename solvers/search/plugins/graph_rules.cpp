#include <algorithm>
#include <iterator>

#include "solvers/search/plugins/builtin.hpp"

namespace relight::search {
namespace {

// The chains that may yet be whole or broken, in the order that the edges meet them.
std::vector<int> undecided_chains(const NodeView& node, std::span<const int> edges) {
  const Topology& topology = *node.model().topology();
  std::vector<int> chains;
  for (const int edge : edges) {
    const int chain = topology.chain_of[edge];
    if (chain < 0 || node.domain().is_fixed(topology.whole[chain])) continue;
    if (std::ranges::find(chains, chain) == chains.end()) chains.push_back(chain);
  }
  return chains;
}

// The edges of every chain that can still be whole, and those that are closed.
std::vector<bool> passable_edges(const NodeView& node) {
  const Topology& topology = *node.model().topology();
  std::vector<bool> passable = node.forest().closed();
  for (int edge = 0; edge < topology.graph.edge_count(); ++edge) {
    const int chain = topology.chain_of[edge];
    if (chain >= 0 && node.domain().upper(topology.whole[chain]) == 1) passable[edge] = true;
  }
  return passable;
}

// Until closed edges join the sources, the relaxation lets their voltages drift apart and no other
// choice moves its bound much. This takes the shortest path between two that are apart, and asks
// whether the next stretch of it is closed or holds an open edge.
class SourcePaths final : public BranchingRule {
 public:
  std::optional<Split> choose(const NodeView& node) override {
    const Topology* topology = node.model().topology();
    if (topology == nullptr || topology->sources.size() < 2) return std::nullopt;
    if (stretch_of_.empty()) find_stretches(*topology);
    const auto undecided = [&](int edge) {
      return !node.domain().is_fixed(topology->closed[edge]);
    };
    std::vector<bool> passable = passable_edges(node);
    for (const graph::Chain& chain : topology->chains) {
      std::vector<int> free;
      std::ranges::copy_if(chain.edges, std::back_inserter(free), undecided);
      if (free.empty() || stretch_of_[free.front()] == stretch_of_[free.back()]) continue;
      for (const int edge : free) passable[edge] = true;
    }
    const std::vector<int> tree = topology->graph.components(node.forest().closed());
    const std::vector<int>& sources = topology->sources;
    std::vector<int> shortest;
    for (std::size_t a = 0; a < sources.size(); ++a) {
      for (std::size_t b = 0; b < a; ++b) {
        if (tree[sources[a]] == tree[sources[b]]) continue;
        std::vector<int> path = topology->graph.path(sources[a], sources[b], passable);
        std::erase_if(path, std::not_fn(undecided));
        if (!path.empty() && (shortest.empty() || path.size() < shortest.size()))
          shortest = std::move(path);
      }
    }
    if (shortest.empty()) return std::nullopt;
    return split_on_stretch(node, *topology, shortest[0]);
  }

 private:
  // A path between sources can enter a chain only at its ends, or where a source is or hangs.
  void find_stretches(const Topology& topology) {
    std::vector<bool> bridges;
    for (const int chain : topology.chain_of) bridges.push_back(chain < 0);
    const std::vector<int> cluster = topology.graph.components(bridges);
    std::vector<bool> has_source(cluster.size());
    for (const int source : topology.sources) {
      has_source[cluster[source]] = true;
    }
    stretch_of_.assign(bridges.size(), -1);
    for (const graph::Chain& chain : topology.chains) {
      int stretch = 0;
      for (std::size_t k = 0; k < chain.edges.size(); ++k) {
        stretch += has_source[cluster[chain.vertices[k]]] ? 1 : 0;
        stretch_of_[chain.edges[k]] = stretch;
      }
    }
  }

  Split split_on_stretch(const NodeView& node, const Topology& topology, int edge) const {
    const int chain = topology.chain_of[edge];
    Split split{{{}, {Restriction::fix(topology.whole[chain], 0)}}};
    for (const int other : topology.chains[chain].edges) {
      if (node.domain().is_fixed(topology.closed[other])) continue;
      split.children[stretch_of_[other] == stretch_of_[edge] ? 0 : 1].push_back(
          Restriction::fix(topology.closed[other], 1));
    }
    return split;
  }

  std::vector<int> stretch_of_;  // By edge, counted along its chain.
};

// Some chain of every cycle is broken. This takes the cycle with the fewest undecided chains, and
// makes a child for each: it is broken, and the ones before it are whole.
class ShortestCycle final : public BranchingRule {
 public:
  std::optional<Split> choose(const NodeView& node) override {
    const Topology* topology = node.model().topology();
    if (topology == nullptr) return std::nullopt;
    std::vector<int> chains = shortest_cycle(node, *topology);
    if (chains.empty()) return std::nullopt;
    std::ranges::stable_sort(chains, {}, [&](int c) { return node.value(topology->whole[c]); });
    Split split;
    Restrictions before;
    for (const int chain : chains) {
      split.children.emplace_back(before).push_back(Restriction::fix(topology->whole[chain], 0));
      before.push_back(Restriction::fix(topology->whole[chain], 1));
    }
    return split;
  }

 private:
  static std::vector<int> shortest_cycle(const NodeView& node, const Topology& topology) {
    std::vector<bool> passable = passable_edges(node);
    std::vector<int> shortest;
    for (std::size_t chain = 0; chain < topology.chains.size(); ++chain) {
      if (node.domain().is_fixed(topology.whole[chain])) continue;
      const int edge = topology.chains[chain].edges[0];
      passable[edge] = false;
      const auto [from, to] = topology.graph.edge(edge);
      std::vector<int> cycle = topology.graph.path(from, to, passable);
      passable[edge] = true;
      cycle.push_back(edge);
      std::vector<int> chains = undecided_chains(node, cycle);
      if (shortest.empty() || chains.size() < shortest.size()) shortest = std::move(chains);
    }
    return shortest;
  }
};

}  // namespace

void add_graph_rules(Catalog<BranchingRule>& rules) {
  rules.add<SourcePaths>("source-paths", "the paths between sources first, then reliability");
  rules.add<ShortestCycle>("shortest-cycle", "a child for each chain of a cycle, then reliability");
}

}  // namespace relight::search
