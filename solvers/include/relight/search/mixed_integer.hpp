#pragma once

#include "relight/search/search.hpp"

namespace relight::search {

// minimise() for a conic problem with no structure known in advance. It simplifies the problem,
// and adds the propagator "activity". The options' starts and solutions are not used, since the
// search runs on other variables; the incumbent that it returns is in the problem's own.
Summary minimise_mixed_integer(const conic::Problem& problem, Options options = {},
                               Plugins plugins = {});

}  // namespace relight::search
