#include "lib/report/html/symbols.hpp"

namespace relight::html {
namespace {

struct SymbolFacts {
  const char* meaning;
  double size;
};

constexpr std::array<SymbolFacts, 12> kSymbolFacts{{{"served load", 11},
                                                    {"shed load", 13},
                                                    {"dead load", 11},
                                                    {"bus with no load", 7},
                                                    {"generator", 19},
                                                    {"substation", 19},
                                                    {"fixed injection", 15},
                                                    {"soft open point", 19},
                                                    {"switch to close", 11},
                                                    {"switch to open", 11},
                                                    {"stays open", 7},
                                                    {"fault", 13}}};

// These marks are drawn, since a letter would count as a label and depend on the fonts.
void draw_wave(Svg& svg, Point at) {
  std::array<Point, 9> wave{
      {{-5, 0}, {-4, -2}, {-2.5, -3}, {-1, -2}, {0, 0}, {1, 2}, {2.5, 3}, {4, 2}, {5, 0}}};
  for (Point& point : wave) point = {at.x + point.x, at.y + point.y};
  svg.path(wave, {kInk, 1.4});
}

void draw_converter(Svg& svg, Point at) {
  svg.rect(Box::around(at, 18, 18), kWhite, {kInk, 1.5});
  svg.line({at.x - 9, at.y + 9}, {at.x + 9, at.y - 9}, {kInk, 1.2});
  for (const double side : {-1, 1}) {
    for (const double depth : {3.0, 5.5}) {
      svg.line({at.x + side * 1, at.y + side * depth}, {at.x + side * 6.5, at.y + side * depth},
               {});
    }
  }
}

void draw_grid_supply(Svg& svg, Point at) {
  svg.rect(Box::around(at, 18, 18), kWhite, {kInk, 1.5});
  svg.marker(Shape::kDiamond, at, 7.2, "none", {});
  svg.marker(Shape::kCross, at, 9, "none", {});
}

}  // namespace

const char* meaning(Symbol symbol) { return kSymbolFacts[static_cast<int>(symbol)].meaning; }
double size_of(Symbol symbol) { return kSymbolFacts[static_cast<int>(symbol)].size; }

void draw_symbol(Svg& svg, Symbol symbol, Point at, std::string_view colour) {
  switch (symbol) {
    case Symbol::kServed:
      return svg.marker(Shape::kCircle, at, 5.5, colour, {kWhite});
    case Symbol::kShed:
      return svg.marker(Shape::kWedge, at, 6, kOrange, {kInk});
    case Symbol::kDead:
      return svg.marker(Shape::kCircle, at, 4.5, kWhite, {kGrey, 1.6});
    case Symbol::kNoLoad:
      return svg.marker(Shape::kCircle, at, 3, colour, {.width = 0});
    case Symbol::kGenerator:
      svg.marker(Shape::kCircle, at, 9, kWhite, {kInk, 1.5});
      return draw_wave(svg, at);
    case Symbol::kSubstation:
      return draw_grid_supply(svg, at);
    case Symbol::kInjection:
      return svg.marker(Shape::kDiamond, at, 5.5, kWhite, {kInk, 1.3});
    case Symbol::kSop:
      return draw_converter(svg, at);
    case Symbol::kClosed:
      return svg.rect(Box::around(at, 10, 10), kInk);
    case Symbol::kOpened:
      return svg.rect(Box::around(at, 10, 10), kWhite, {kInk, 1.6});
    case Symbol::kOpen:
      return svg.rect(Box::around(at, 6, 6), kWhite, {kGrey});
    case Symbol::kFault:
      return svg.marker(Shape::kCross, at, 6, "none", {kVermilion, 3});
  }
}

const char* island_colour(int island) {
  // Green and pink would both look grey, as dead lines are, to many readers.
  constexpr std::array kColours{kBlue, "#882255", kSky, "#999933"};
  return island < 0 ? "#b4b4b4" : kColours[island % kColours.size()];
}

}  // namespace relight::html
