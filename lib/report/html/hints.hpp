#pragma once

#include <string>

#include "relight/result.hpp"

// What each element says on hover. The state need not be solved.
namespace relight::html {

std::string bus_hint(const Network& network, const Result& result, int bus);
std::string branch_hint(const Network& network, const Result& result, int branch);
std::string generator_hint(const Network& network, const State& state, int generator);
std::string sop_hint(const Network& network, const State& state, int sop);

std::string power_text(Power power);

}  // namespace relight::html
