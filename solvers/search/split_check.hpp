#pragma once

#include <optional>
#include <string>

#include "relight/search/model.hpp"

namespace relight::search {

// What makes the restriction meaningless, as a predicate: "has a bound that …". Or nothing.
std::optional<std::string> find_fault(const Restriction& restriction, const Domain& domain);

// Why the split is illegal, or nothing. The topology may be null.
std::optional<std::string> find_fault(const Split& split, const Domain& domain,
                                      const Topology* topology);

}  // namespace relight::search
