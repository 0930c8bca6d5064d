#include "relight/graph/partial_forest.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace relight::graph {
namespace {

int count_labels(const std::vector<int>& labels) {
  return labels.empty() ? 0 : std::ranges::max(labels) + 1;
}

void complete_from(PartialForest& forest, int edge,
                   const std::function<void(const PartialForest&)>& visit) {
  if (!forest.propagate()) return;
  if (forest.is_complete()) return visit(forest);
  while (forest.state(edge) != EdgeState::kUndecided) ++edge;
  const std::size_t kept = forest.trail().size();
  for (const bool close : {true, false}) {
    forest.decide(edge, close);
    complete_from(forest, edge + 1, visit);
    forest.undo(kept);
  }
}

}  // namespace

PartialForest::PartialForest(Multigraph graph)
    : graph_(std::move(graph)),
      trees_(count_labels(graph_.components())),
      states_(graph_.edge_count(), EdgeState::kUndecided) {}

std::vector<bool> PartialForest::closed() const {
  std::vector<bool> marks(states_.size());
  for (const int edge : trail_) marks[edge] = states_[edge] == EdgeState::kClosed;
  return marks;
}

std::vector<bool> PartialForest::not_open() const {
  std::vector<bool> marks(states_.size(), true);
  for (const int edge : trail_) marks[edge] = states_[edge] != EdgeState::kOpen;
  return marks;
}

bool PartialForest::decide(int edge, bool close) {
  const EdgeState wanted = close ? EdgeState::kClosed : EdgeState::kOpen;
  if (states_[edge] == EdgeState::kUndecided) {
    states_[edge] = wanted;
    trail_.push_back(edge);
  }
  return states_[edge] == wanted;
}

// One pass is enough: neither step changes the graph that is left once closed edges are contracted
// and self-loops and bridges dropped.
bool PartialForest::propagate() {
  const std::vector<int> tree = graph_.components(closed());
  const auto closed_edges = std::ranges::count(states_, EdgeState::kClosed);
  const bool has_cycle = closed_edges != graph_.vertex_count() - count_labels(tree);
  if (has_cycle) return false;
  for (int edge = 0; edge < graph_.edge_count(); ++edge) {
    if (states_[edge] != EdgeState::kUndecided) continue;
    if (tree[graph_.edge(edge).from] == tree[graph_.edge(edge).to]) decide(edge, false);
  }
  if (is_complete()) return count_labels(tree) == trees_;

  const std::vector<bool> available = not_open();
  if (count_labels(graph_.components(available)) != trees_) return false;
  for (const int bridge : graph_.bridges(available)) decide(bridge, true);
  return true;
}

void PartialForest::undo(std::size_t kept) {
  for (; trail_.size() > kept; trail_.pop_back()) states_[trail_.back()] = EdgeState::kUndecided;
}

void for_each_completion(PartialForest forest,
                         const std::function<void(const PartialForest&)>& visit) {
  complete_from(forest, 0, visit);
}

// The determinant of the Laplacian, less one vertex of each component, is the product of its
// pivots. Eliminating a vertex is a star-mesh transform, which never subtracts.
double count_spanning_forests(const Multigraph& graph) {
  std::vector<std::map<int, double>> weights(graph.vertex_count());
  for (int e = 0; e < graph.edge_count(); ++e) {
    const auto [from, to] = graph.edge(e);
    if (from != to) weights[std::min(from, to)][std::max(from, to)] += 1;
  }
  double count = 1;
  for (const auto& star : weights) {
    double pivot = 0;
    for (const auto& [neighbour, weight] : star) pivot += weight;
    if (!star.empty()) count *= pivot;
    for (auto a = star.begin(); a != star.end(); ++a) {
      for (auto b = std::next(a); b != star.end(); ++b) {
        weights[a->first][b->first] += a->second * b->second / pivot;
      }
    }
  }
  return std::round(count);
}

}  // namespace relight::graph
