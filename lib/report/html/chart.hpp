#pragma once

#include <string>
#include <vector>

#include "lib/report/html/scale.hpp"
#include "lib/report/html/svg.hpp"

namespace relight::html {

struct Sample {
  double x = 0;
  double y = 0;
  std::string hint;  // Shown on hover; if empty, the series' name and y.
};

// A line and steps have no markers; a curve has one at each sample. Bars need categories.
enum class Style { kMarkers, kCurve, kLine, kSteps, kBars };

struct Series {
  std::string name;  // If empty, it stays out of the legend.
  Style style = Style::kMarkers;
  int look = 0;        // Picks both a colour and a shape. −1 is grey.
  bool faint = false;  // Dashed or hollow: for limits, and for other people's figures.
  std::vector<Sample> samples;
};

struct Chart {
  std::string title;
  Axis x;
  Axis y;
  std::vector<Series> series;
  double width = 520;  // Of the plot, without its labels.
  double height = 240;
};

std::string to_svg(const Chart& chart);

}  // namespace relight::html
