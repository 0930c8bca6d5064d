#pragma once

#include <numeric>
#include <vector>

namespace relight {

// Which buses some branches join.
class BusSets {
 public:
  explicit BusSets(std::size_t buses) : parent_(buses) {
    std::iota(parent_.begin(), parent_.end(), 0);
  }

  int find(int bus) {
    while (parent_[bus] != bus) bus = parent_[bus] = parent_[parent_[bus]];
    return bus;
  }

  // False if they were joined already.
  bool join(int a, int b) {
    a = find(a);
    b = find(b);
    parent_[b] = a;
    return a != b;
  }

 private:
  std::vector<int> parent_;
};

}  // namespace relight
