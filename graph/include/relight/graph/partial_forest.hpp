#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <vector>

#include "relight/graph/multigraph.hpp"

namespace relight::graph {

enum class EdgeState : std::uint8_t { kUndecided, kClosed, kOpen };

// A spanning forest in the making: it will join whatever the graph joins, with no cycle.
class PartialForest {
 public:
  explicit PartialForest(Multigraph graph);

  const Multigraph& graph() const { return graph_; }
  EdgeState state(int edge) const { return states_[edge]; }
  bool is_complete() const { return trail_.size() == states_.size(); }
  // A mark for each edge.
  std::vector<bool> closed() const;
  std::vector<bool> not_open() const;

  // False if the edge was already decided the other way.
  bool decide(int edge, bool close);
  // Opens each edge that would close a cycle and closes each bridge, after which every undecided
  // edge can still go either way. False if no spanning forest agrees with the decisions.
  bool propagate();

  // The decided edges, oldest first.
  const std::vector<int>& trail() const { return trail_; }
  // Takes back all but the oldest `kept` decisions.
  void undo(std::size_t kept);

 private:
  Multigraph graph_;
  int trees_;
  std::vector<EdgeState> states_;
  std::vector<int> trail_;
};

// Calls `visit` once with each spanning forest that completes this one.
void for_each_completion(PartialForest forest,
                         const std::function<void(const PartialForest&)>& visit);

// Kirchhoff's count of the spanning forests; a double, since it soon passes 2⁶⁴.
double count_spanning_forests(const Multigraph& graph);

}  // namespace relight::graph
