#include "lib/report/html/legend.hpp"

namespace relight::html {

double draw_legend(Svg& svg, const std::vector<LegendEntry>& entries, Point corner, double width) {
  constexpr double kLine = 20;
  constexpr double kSample = 29;
  Point at{0, kLine / 2};
  for (const LegendEntry& entry : entries) {
    const std::string text = fit_text(entry.text, width - kSample);
    const double taken = kSample + text_width(text);
    if (at.x > 0 && at.x + taken > width) at = {0, at.y + kLine};
    entry.draw(svg, {corner.x + at.x + 12, corner.y + at.y});
    svg.text({corner.x + at.x + kSample, corner.y + at.y}, text, {.anchor = Anchor::kStart});
    at.x += taken + 4;
  }
  return entries.empty() ? 0 : at.y + kLine / 2;
}

}  // namespace relight::html
