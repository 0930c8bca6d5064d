#include "lib/report/html/router.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <limits>
#include <queue>

namespace relight::html {
namespace {

// Each against 1 for a step. Nothing is forbidden, so there is always a path.
constexpr int kTurnCost = 5;
constexpr int kCrossingCost = 6;
constexpr int kCrowdingCost = 1;
constexpr int kOverlapCost = 60;
constexpr int kThroughBusCost = 1000;

constexpr int kDirections = 4;  // Right, down, left, up.

GridCell stepped(GridCell cell, int direction) {
  constexpr std::array kRight{1, 0, -1, 0};
  return {cell.column + kRight[direction], cell.row + kRight[(direction + 3) % kDirections]};
}

int opposite(int direction) { return (direction + 2) % kDirections; }

}  // namespace

void Router::add_bus(GridCell cell) {
  marks_[index(cell)].bus = true;
  for (const int right : {-1, 0, 1}) {
    for (const int down : {-1, 0, 1}) {
      const GridCell near{cell.column + right, cell.row + down};
      if (holds(near)) marks_[index(near)].crowded = true;
    }
  }
}

void Router::add_path(const std::vector<GridCell>& corners) {
  GridCell at = corners[0];
  for (const GridCell corner : corners) {
    while (at != corner) {
      const int direction = corner.column > at.column   ? 0
                            : corner.row > at.row       ? 1
                            : corner.column < at.column ? 2
                                                        : 3;
      marks_[index(at)].used |= 1 << direction;
      at = stepped(at, direction);
      marks_[index(at)].used |= 1 << opposite(direction);
    }
  }
}

int Router::step_cost(GridCell from, int heading, int direction, GridCell goal) const {
  const GridCell to = stepped(from, direction);
  const Marks& here = marks_[index(from)];
  const Marks& there = marks_[index(to)];
  int cost = 1 + (there.crowded ? kCrowdingCost : 0);
  // A turn on another path would look like a joint.
  if (heading != direction && !here.bus) cost += here.used != 0 ? kOverlapCost : kTurnCost;
  if ((here.used >> direction & 1) != 0) cost += kOverlapCost;
  if (to != goal) cost += there.bus ? kThroughBusCost : there.used != 0 ? kCrossingCost : 0;
  return cost;
}

// A* over (cell, heading).
std::vector<GridCell> Router::route(GridCell from, GridCell to) {
  const auto left_from = [&](GridCell cell) {
    return std::abs(cell.column - to.column) + std::abs(cell.row - to.row);
  };
  std::vector<int> costs(marks_.size() * kDirections, std::numeric_limits<int>::max());
  std::vector<int> previous(costs.size(), -1);
  std::priority_queue<std::pair<int, int>, std::vector<std::pair<int, int>>, std::greater<>> open;
  int state = index(from) * kDirections;
  costs[state] = 0;
  for (; cell_at(state / kDirections) != to; state = open.top().second, open.pop()) {
    const GridCell cell = cell_at(state / kDirections);
    for (int direction = 0; direction < kDirections; ++direction) {
      const GridCell next = stepped(cell, direction);
      if (!holds(next)) continue;
      const int cost = costs[state] + step_cost(cell, state % kDirections, direction, to);
      const int reached = index(next) * kDirections + direction;
      if (cost >= costs[reached]) continue;
      costs[reached] = cost;
      previous[reached] = state;
      open.emplace(cost + left_from(next), reached);
    }
  }
  std::vector<GridCell> corners{to};
  for (; previous[state] >= 0; state = previous[state]) {
    const int before = previous[state];
    if (before % kDirections != state % kDirections || previous[before] < 0) {
      corners.push_back(cell_at(before / kDirections));
    }
  }
  std::ranges::reverse(corners);
  add_path(corners);
  return corners;
}

}  // namespace relight::html
