#pragma once

#include <vector>

#include "lib/report/html/chart.hpp"
#include "relight/result.hpp"

namespace relight::html {

// These two need a solved state.
Chart voltage_chart(const Network& network, const Result& result);
std::vector<Chart> capability_charts(const Network& network, const State& state);

Chart progress_chart(const Result& result);

// One measure of each branch's slack, on a logarithmic axis that ends at `floor`.
Chart slack_chart(const Network& network, const std::vector<ConeSlack>& slacks,
                  double ConeSlack::*measure, std::string label, double floor);

}  // namespace relight::html
