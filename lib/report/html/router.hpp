#pragma once

#include <cstdint>
#include <vector>

#include "lib/report/html/tree_layout.hpp"

namespace relight::html {

// Finds paths along a grid that keep off the buses and each other, and seldom turn or cross.
class Router {
 public:
  Router(int columns, int rows) : columns_(columns), rows_(rows), marks_(columns * rows) {}

  void add_bus(GridCell cell);
  // A path is given by its corners.
  void add_path(const std::vector<GridCell>& corners);
  // Finds a path and adds it.
  std::vector<GridCell> route(GridCell from, GridCell to);

 private:
  struct Marks {
    std::uint8_t used = 0;  // A bit for each direction in which a path leaves the cell.
    bool bus = false;
    bool crowded = false;  // Next to a bus, where its label wants to go.
  };

  int index(GridCell cell) const { return cell.row * columns_ + cell.column; }
  GridCell cell_at(int index) const { return {index % columns_, index / columns_}; }
  bool holds(GridCell cell) const {
    return cell.column >= 0 && cell.column < columns_ && cell.row >= 0 && cell.row < rows_;
  }
  int step_cost(GridCell from, int heading, int direction, GridCell goal) const;

  int columns_;
  int rows_;
  std::vector<Marks> marks_;
};

}  // namespace relight::html
