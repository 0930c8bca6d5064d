#pragma once

#include "relight/plugins.hpp"

namespace relight {

// The whole `relight` command line, for a main() to return. The exit status is 0 for an answer,
// 1 for none, and 2 for bad input or usage.
int run_cli(int argc, const char* const* argv, const Plugins& plugins = {});

}  // namespace relight
