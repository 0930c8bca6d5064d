#pragma once

#include <vector>

#include "relight/graph/multigraph.hpp"

namespace relight::html {

struct GridCell {
  int column = 0;
  int row = 0;
  bool operator==(const GridCell&) const = default;
};

struct TreeLayout {
  std::vector<GridCell> cells;   // By vertex; the least column and row are 0.
  std::vector<int> parent_edge;  // By vertex; −1 at a root. The parent is one column to the left.
};

// Draws a forest as an engineer draws feeders: each longest path runs to the right along a row,
// and laterals step up or down from it, so that no two of its edges cross. The laterals' sides and
// order are chosen to keep the graph's other edges short. Each tree hangs from the first of
// `roots` that it holds, and every tree must hold one.
TreeLayout lay_out_forest(const graph::Multigraph& graph, const std::vector<bool>& in_forest,
                          const std::vector<int>& roots);

}  // namespace relight::html
