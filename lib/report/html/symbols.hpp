#pragma once

#include "lib/report/html/svg.hpp"

namespace relight::html {

// The diagram's symbols, in the order of its legend. No two differ by colour alone.
enum class Symbol {
  kServed,
  kShed,
  kDead,
  kNoLoad,
  kGenerator,
  kSubstation,
  kInjection,
  kSop,
  kClosed,
  kOpened,
  kOpen,
  kFault,
};

const char* meaning(Symbol symbol);
double size_of(Symbol symbol);  // Of the square that holds it.

// Only a served load and a bus without one take the colour.
void draw_symbol(Svg& svg, Symbol symbol, Point at, std::string_view colour = kBlue);

// Of an island's lines, or for −1 of dead ones. None is the colour of a symbol.
const char* island_colour(int island);

}  // namespace relight::html
