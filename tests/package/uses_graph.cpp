#include "relight/graph/partial_forest.hpp"

int main() {
  const relight::graph::Multigraph triangle(3, {{0, 1}, {1, 2}, {2, 0}});
  return relight::graph::count_spanning_forests(triangle) == 3 ? 0 : 1;
}
