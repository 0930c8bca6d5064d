#include "lib/report/html/tree_layout.hpp"

#include <algorithm>
#include <cstdlib>
#include <random>

namespace relight::html {
namespace {

// The search places this many vertices in all, however large the graph.
constexpr int kPlacements = 1'500'000;
constexpr int kCostOfARow = 3;  // Against one cell of an edge's length.

class ForestDrawer {
 public:
  ForestDrawer(const graph::Multigraph& graph, const std::vector<bool>& in_forest,
               const std::vector<int>& roots)
      : graph_(graph), in_forest_(in_forest), nodes_(graph.vertex_count()) {
    layout_.cells.resize(nodes_.size());
    layout_.parent_edge.assign(nodes_.size(), -1);
    for (const int root : roots) {
      if (!nodes_[root].seen) grow(root);
    }
    for (const int vertex : std::vector(order_.rbegin(), order_.rend()))
      choose_trunk(nodes_[vertex]);
  }

  // A descent that also takes moves of equal cost.
  TreeLayout improve() {
    std::minstd_rand random(1);
    int best = place_all();
    const int tries = std::min<int>(kPlacements / (nodes_.size() + 1), 60 * laterals_.size());
    for (int attempt = 0; attempt < tries; ++attempt) {
      const int lateral = laterals_[random() % laterals_.size()];
      std::vector<int>& siblings = nodes_[nodes_[lateral].parent].children;
      int& mine = *std::ranges::find(siblings, lateral);
      const int move = random() % 3;
      int& other = move == 0 ? mine : siblings[1 + random() % (siblings.size() - 1)];
      const auto toggle = [&] {
        std::swap(mine, other);
        if (move != 1) nodes_[lateral].side *= -1;
      };
      toggle();
      if (const int cost = place_all(); cost <= best) {
        best = cost;
      } else {
        toggle();
      }
    }
    place_all();
    return layout_;
  }

 private:
  struct Node {
    bool seen = false;
    int parent = -1;
    std::vector<int> children;  // The first carries the row on; the rest are laterals.
    int height = 0;
    int side = 1;    // Of a lateral: 1 below its parent; −1 above, and mirrored.
    int offset = 0;  // Rows from its parent.
  };

  // The rows that a subtree takes in one column.
  struct Extent {
    int top = 0;
    int bottom = 0;
  };

  void grow(int root) {
    roots_.push_back(root);
    nodes_[root].seen = true;
    order_.push_back(root);
    for (std::size_t next = order_.size() - 1; next < order_.size(); ++next) {
      const int vertex = order_[next];
      for (const int edge : graph_.incident(vertex)) {
        const int child = graph_.edge(edge).other(vertex);
        if (!in_forest_[edge] || nodes_[child].seen) continue;
        nodes_[child] = {.seen = true, .parent = vertex};
        nodes_[vertex].children.push_back(child);
        layout_.parent_edge[child] = edge;
        layout_.cells[child].column = layout_.cells[vertex].column + 1;
        order_.push_back(child);
      }
    }
  }

  void choose_trunk(Node& node) {
    if (node.children.empty()) return;
    const auto tallest = std::ranges::max_element(node.children, {},
                                                  [&](int child) { return nodes_[child].height; });
    std::rotate(node.children.begin(), tallest, tallest + 1);
    node.height = nodes_[node.children[0]].height + 1;
    laterals_.insert(laterals_.end(), node.children.begin() + 1, node.children.end());
  }

  // Sets the offsets within a subtree, and gives its extent in each column. The far laterals go
  // first, so that a nearer one passes to the left of them.
  std::vector<Extent> pack(int head) {
    std::vector<int> row{head};
    while (!nodes_[row.back()].children.empty()) row.push_back(nodes_[row.back()].children[0]);
    std::vector<Extent> extents(row.size());
    for (std::size_t column = row.size() - 1; column-- > 0;) {
      const std::vector<int>& children = nodes_[row[column]].children;
      for (std::size_t c = 1; c < children.size(); ++c) {
        attach(children[c], std::span(extents).subspan(column));
      }
    }
    return extents;
  }

  // `extents` begins at the lateral's parent.
  void attach(int lateral, std::span<Extent> extents) {
    const std::vector<Extent> own = pack(lateral);
    const int side = nodes_[lateral].side;
    const auto edge_of = [&](std::size_t column) -> int& {
      return side > 0 ? extents[column].bottom : extents[column].top;
    };
    int distance = 1;
    for (std::size_t c = 0; c < own.size(); ++c) {
      distance = std::max(distance, side * edge_of(c + 1) + 1 - own[c].top);
    }
    edge_of(0) = side * std::max(side * edge_of(0), distance);
    for (std::size_t c = 0; c < own.size(); ++c) edge_of(c + 1) = side * (distance + own[c].bottom);
    nodes_[lateral].offset = side * distance;
  }

  // Returns the drawing's cost.
  int place_all() {
    int rows = 0;
    for (const int root : roots_) {
      const std::vector<Extent> extents = pack(root);
      layout_.cells[root].row = rows - std::ranges::min(extents, {}, &Extent::top).top;
      rows = layout_.cells[root].row + std::ranges::max(extents, {}, &Extent::bottom).bottom + 1;
    }
    std::vector<int> mirror(nodes_.size(), 1);
    for (const int vertex : order_) {
      const Node& node = nodes_[vertex];
      if (node.parent < 0) continue;
      layout_.cells[vertex].row =
          layout_.cells[node.parent].row + mirror[node.parent] * node.offset;
      mirror[vertex] = mirror[node.parent] * node.side;
    }
    int cost = kCostOfARow * rows;
    for (int edge = 0; edge < graph_.edge_count(); ++edge) {
      const GridCell from = layout_.cells[graph_.edge(edge).from];
      const GridCell to = layout_.cells[graph_.edge(edge).to];
      // An edge outside the forest crosses a feeder in each row that it passes.
      cost += (in_forest_[edge] ? 1 : 3) * std::abs(from.row - to.row);
    }
    return cost;
  }

  const graph::Multigraph& graph_;
  const std::vector<bool>& in_forest_;
  std::vector<Node> nodes_;
  std::vector<int> roots_;
  std::vector<int> order_;  // Parents first.
  std::vector<int> laterals_;
  TreeLayout layout_;
};

}  // namespace

TreeLayout lay_out_forest(const graph::Multigraph& graph, const std::vector<bool>& in_forest,
                          const std::vector<int>& roots) {
  return ForestDrawer(graph, in_forest, roots).improve();
}

}  // namespace relight::html
