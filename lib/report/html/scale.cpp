#include "lib/report/html/scale.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "lib/report/html/svg.hpp"

namespace relight::html {
namespace {

// The least of 1, 2 and 5 times a power of ten that is no less than `least`.
double round_step(double least) {
  const double power = std::pow(10, std::floor(std::log10(least)));
  for (const double factor : {1, 2, 5}) {
    if (factor * power >= least * (1 - 1e-9)) return factor * power;
  }
  return 10 * power;
}

}  // namespace

Scale::Scale(const Axis& axis, std::vector<double> values, int wanted_ticks) : log_(axis.log) {
  if (!axis.categories.empty()) {
    low_ = -0.5;
    high_ = axis.categories.size() - 0.5;
    for (const std::string& name : axis.categories) {
      ticks_.push_back({static_cast<double>(ticks_.size()), fit_text(name, 110)});
    }
    return;
  }
  values.insert(values.end(), axis.also.begin(), axis.also.end());
  std::erase_if(values,
                [&](double value) { return !std::isfinite(value) || (log_ && value <= 0); });
  if (values.empty()) values = {1};
  low_ = axis.min.value_or(std::ranges::min(values));
  high_ = std::max(low_, axis.max.value_or(std::ranges::max(values)));
  log_ ? set_logarithmic(wanted_ticks) : set_linear(axis, wanted_ticks);
}

void Scale::set_linear(const Axis& axis, int wanted_ticks) {
  const double size = std::max(std::abs(low_), std::abs(high_));
  const bool flat = high_ - low_ <= 1e-6 * size + 1e-12;
  const double margin = !flat ? 0.03 * (high_ - low_) : size > 1e-12 ? 0.01 * size : 1;
  if (!axis.min) low_ -= margin;
  if (!axis.max || flat) high_ += margin;
  const double step = round_step((high_ - low_) / wanted_ticks);
  const int decimals = std::max(0, -static_cast<int>(std::floor(std::log10(step) + 1e-9)));
  for (auto k = std::llround(std::ceil(low_ / step - 1e-9)); k <= high_ / step + 1e-9; ++k) {
    ticks_.push_back({k * step, decimals > 6 || size >= 1e7
                                    ? fmt::format("{:.7g}", k * step)
                                    : fmt::format("{:.{}f}", k * step, decimals)});
  }
}

void Scale::set_logarithmic(int wanted_ticks) {
  const int first = static_cast<int>(std::floor(std::log10(low_) + 1e-9));
  const int last = std::max(first + 1, static_cast<int>(std::ceil(std::log10(high_) + 0.05)));
  low_ = first;
  high_ = last;
  for (int power = first; power <= last; power += 1 + (last - first - 1) / wanted_ticks) {
    const double value = std::pow(10, power);
    ticks_.push_back(
        {value, std::abs(power) <= 3 ? fmt::format("{:g}", value) : fmt::format("1e{}", power)});
  }
}

double Scale::share(double value) const {
  if (log_) value = value > 0 ? std::log10(value) : low_;
  return std::clamp((value - low_) / (high_ - low_), 0.0, 1.0);
}

double Scale::widest_tick() const {
  double widest = 0;
  for (const Tick& tick : ticks_) widest = std::max(widest, text_width(tick.text));
  return widest;
}

}  // namespace relight::html
