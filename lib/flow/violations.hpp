#pragma once

#include <vector>

#include "lib/flow/limits.hpp"
#include "lib/flow/parts.hpp"

namespace relight {

// Faults that leave a plan with no state: a closed fault, a loop, or two substations joined.
std::vector<Violation> radiality_violations(const Network& network, const Plan& plan,
                                            const Layout& layout);

// A switch that isn't one was moved, or a part with a source is not energised whole.
std::vector<Violation> topology_violations(const Network& network, const Plan& plan,
                                           const Parts& parts, const Layout& layout);

std::vector<Violation> limit_violations(const Network& network, const Grid& grid,
                                        const Layout& layout, const OperatingPoint& point,
                                        const RadialFlow& flow);

}  // namespace relight
