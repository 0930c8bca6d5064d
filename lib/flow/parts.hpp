#pragma once

#include <vector>

#include "relight/flow.hpp"

namespace relight {

// The pieces that a network falls into without the branches that can never be closed.
struct Parts {
  struct Part {
    int first_bus = 0;
    bool has_generator = false;
    bool has_substation = false;
    bool has_source() const { return has_generator || has_substation; }
  };

  explicit Parts(const Network& network);
  const Part& at(int bus) const { return parts[of_bus[bus]]; }

  std::vector<int> of_bus;
  std::vector<Part> parts;
};

inline bool can_close(const Branch& branch) {
  return !branch.faulted && (branch.switchable || !branch.normally_open);
}

}  // namespace relight
