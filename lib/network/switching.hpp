#pragma once

#include <string_view>
#include <vector>

#include "relight/flow.hpp"

namespace relight {

enum class Action { kIsolate, kShed, kOpen, kClose };

std::string_view to_string(Action action);

struct SwitchingStep {
  Action action = Action::kOpen;
  int element = 0;  // A bus for kShed, otherwise a branch.
};

// The steps from the normal state to a radial plan: isolate the faults, shed, open, then close
// from the sources outwards. From the first closing on, the closed branches are a subset of the
// plan's, so no step closes a loop, joins two substations or energises a fault.
std::vector<SwitchingStep> switching_order(const Network& network, const Plan& plan);

}  // namespace relight
