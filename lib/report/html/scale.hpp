#pragma once

#include <optional>
#include <string>
#include <vector>

namespace relight::html {

struct Axis {
  std::string label;                    // With its unit.
  std::vector<std::string> categories;  // If any, they stand at 0, 1, 2, …
  bool log = false;
  // The axis fits the data, unless these are given. What lies outside is drawn at the edge.
  std::optional<double> min;
  std::optional<double> max;
  std::vector<double> also;  // Values that it fits besides, such as those of a chart beside it.
};

// An axis with its range and ticks settled.
class Scale {
 public:
  struct Tick {
    double value = 0;
    std::string text;
  };

  Scale(const Axis& axis, std::vector<double> values, int wanted_ticks);

  // From 0 at the axis's start to 1 at its end.
  double share(double value) const;
  const std::vector<Tick>& ticks() const { return ticks_; }
  double widest_tick() const;

 private:
  void set_linear(const Axis& axis, int wanted_ticks);
  void set_logarithmic(int wanted_ticks);

  bool log_;
  double low_ = 0;
  double high_ = 1;
  std::vector<Tick> ticks_;
};

}  // namespace relight::html
