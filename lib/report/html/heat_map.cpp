#include "lib/report/html/heat_map.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "lib/report/html/svg.hpp"

namespace relight::html {
namespace {

// One hue, so that the order is that of lightness.
std::string shade_of_blue(double shade) {
  const auto mix = [&](double pale, double dark) {
    return std::lround(std::lerp(pale, dark, std::clamp(shade, 0.0, 1.0)));
  };
  return fmt::format("#{:02x}{:02x}{:02x}", mix(240, 0), mix(246, 64), mix(251, 120));
}

}  // namespace

std::string to_svg(const HeatMap& map) {
  constexpr double kCellHeight = 34;
  double cell_width = 52;
  double left = 0;
  for (const auto& cell : map.cells) cell_width = std::max(cell_width, text_width(cell.text) + 6);
  for (const auto& name : map.columns) cell_width = std::max(cell_width, text_width(name) + 6);
  for (const auto& name : map.rows) left = std::max(left, text_width(name) + 34);
  const double height = kCellHeight * map.rows.size();
  const double spare = std::max(0.0, text_width(map.y_label) - height) / 2;
  const Box grid{left, 30 + std::max(0.0, spare - 8), cell_width * map.columns.size(), height};

  Svg svg;
  svg.text({grid.left, grid.top - 16}, map.title,
           {.size = 13, .anchor = Anchor::kStart, .bold = true});
  for (std::size_t i = 0; i < map.cells.size(); ++i) {
    const HeatMap::Cell& cell = map.cells[i];
    const std::size_t row = i / map.columns.size();
    const std::size_t column = i % map.columns.size();
    const Box box{grid.left + cell_width * column, grid.bottom() - kCellHeight * (row + 1),
                  cell_width, kCellHeight};
    svg.begin(cell.hint);
    svg.rect(box, cell.shade ? shade_of_blue(*cell.shade) : "#dddddd", {kWhite, 2});
    svg.text(box.centre(), cell.text, {.colour = cell.shade > 0.55 ? kWhite : kInk});
    svg.end();
    if (row == 0) svg.text({box.centre().x, grid.bottom() + 11}, map.columns[column]);
    if (column == 0) svg.text({left - 6, box.centre().y}, map.rows[row], {.anchor = Anchor::kEnd});
  }
  const double width = std::max({grid.width, text_width(map.title, 14), text_width(map.x_label)});
  svg.text({left + std::max(grid.width, text_width(map.x_label)) / 2, grid.bottom() + 31},
           map.x_label);
  svg.text({11, grid.centre().y}, map.y_label, {.upwards = true});
  return svg.finish({0, 0, left + width + 8, grid.bottom() + std::max(44.0, spare)}, map.title);
}

}  // namespace relight::html
