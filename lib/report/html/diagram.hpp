#pragma once

#include <string>

#include "relight/result.hpp"

namespace relight::html {

// The single-line diagram of a plan, as SVG. A label that finds no room is left to the hint.
std::string diagram(const Network& network, const Result& result);

}  // namespace relight::html
