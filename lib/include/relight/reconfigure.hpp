#pragma once

#include "relight/solve.hpp"

namespace relight {

// Finds the radial topology of least loss that feeds every load from a substation within the
// network's limits. The objective and the bound are the exact flow's loss in kW. Generators and
// SOPs stay at zero, and buses that no source can reach stay dead. Throws an InputError if only
// generators could feed some part.
Result reconfigure(const Network& network, const SolveOptions& options = {});

}  // namespace relight
