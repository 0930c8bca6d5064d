#pragma once

#include <optional>
#include <string>

#include "relight/search/model.hpp"

namespace relight::search {

// Why the split is illegal, or nothing. The topology may be null.
std::optional<std::string> find_fault(const Split& split, const Domain& domain,
                                      const Topology* topology);

}  // namespace relight::search
