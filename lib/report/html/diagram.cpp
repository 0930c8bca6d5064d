#include "lib/report/html/diagram.hpp"

#include <algorithm>
#include <set>

#include <fmt/core.h>

#include "lib/report/html/drawing.hpp"
#include "lib/report/html/hints.hpp"
#include "lib/report/html/legend.hpp"
#include "lib/report/html/placer.hpp"
#include "lib/report/html/symbols.hpp"

namespace relight::html {
namespace {

constexpr double kLabelSize = 11;
constexpr double kWidestLabel = 90;
constexpr double kLeastWidth = 480;
constexpr int kIslandsInLegend = 8;
constexpr Pen kOpenPen{kGrey, 1.2, true};
constexpr Pen kLeadPen{kInk, 1.3};

class Diagram {
 public:
  Diagram(const Network& network, const Result& result)
      : network_(network), result_(result), state_(result.state), drawing_(lay_out(network)) {}

  std::string draw() {
    for (const auto& line : drawing_.branches) placer_.add_line(line);
    for (const auto& line : drawing_.sops) placer_.add_line(line);
    add_buses();
    // Laterals share their way out of a bus, and there the closed one must show. Ties go on top.
    for (const Layer layer : {Layer::kOpen, Layer::kFeeder, Layer::kTie}) add_branches(layer);
    add_sops();
    add_sources();
    draw_marks();
    draw_labels();

    const Box bounds = placer_.bounds();
    const double width = std::max(bounds.width, kLeastWidth);
    const double below = draw_legend(svg_, legend(), {bounds.left, bounds.bottom() + 18}, width);
    return svg_.finish({bounds.left - 10, bounds.top - 10, width + 20, bounds.height + below + 34},
                       "Single-line diagram of " + network_.name);
  }

 private:
  enum class Layer { kOpen, kFeeder, kTie };

  struct Mark {
    Symbol symbol;
    Box box;
    std::string label;
    std::string hint;
    std::string_view colour = kBlue;
    bool hemmed_in = false;  // A bus with a source beside it.
  };

  // Without a solved state, everything is drawn as dead lines are.
  int island_of(int bus) const { return state_.solved ? state_.buses[bus].island : -1; }

  Symbol bus_symbol(int bus) const {
    if (!network_.buses[bus].has_load() || !state_.solved) return Symbol::kNoLoad;
    if (island_of(bus) < 0) return Symbol::kDead;
    return state_.buses[bus].supply == Supply::kServed ? Symbol::kServed : Symbol::kShed;
  }

  void add_buses() {
    for (int bus = 0; bus < std::ssize(network_.buses); ++bus) {
      const Symbol symbol = bus_symbol(bus);
      const Box box = Box::around(drawing_.buses[bus], size_of(symbol), size_of(symbol));
      placer_.add_box(box);
      marks_.push_back({symbol, box, network_.buses[bus].id, bus_hint(network_, result_, bus),
                        island_colour(island_of(bus))});
    }
  }

  // A symbol is never left out: with no room, it takes its first choice.
  Box add_mark(Symbol symbol, const std::vector<Box>& candidates, const std::string& label,
               const std::string& hint) {
    const Box box = placer_.place(candidates).value_or(candidates[0]);
    placer_.add_box(box);
    marks_.push_back({symbol, box, label, hint});
    return box;
  }

  void add_link(const std::vector<Point>& line, const Pen& pen, std::optional<Symbol> symbol,
                const std::string& id, const std::string& hint) {
    svg_.begin(hint);
    svg_.path(line, pen);
    svg_.end();
    if (symbol) add_mark(*symbol, boxes_along(line, size_of(*symbol), size_of(*symbol)), id, hint);
  }

  // Clears the way for a line, so that where it crosses another it does not seem to join it.
  void clear_way(const std::vector<Point>& line) { svg_.path(line, {kWhite, 7}); }

  void add_branches(Layer layer) {
    for (int b = 0; b < std::ssize(network_.branches); ++b) {
      const Branch& branch = network_.branches[b];
      const bool closed = result_.plan.closed[b];
      if (layer != (!closed ? Layer::kOpen : branch.normally_open ? Layer::kTie : Layer::kFeeder))
        continue;
      if (layer == Layer::kTie) clear_way(drawing_.branches[b]);
      std::optional<Symbol> symbol;
      if (branch.normally_open) symbol = closed ? Symbol::kClosed : Symbol::kOpen;
      if (!branch.normally_open && !closed) symbol = Symbol::kOpened;
      if (branch.faulted) symbol = Symbol::kFault;
      add_link(drawing_.branches[b],
               closed ? Pen{island_colour(island_of(branch.from)), 2.4} : kOpenPen, symbol,
               branch.id, branch_hint(network_, result_, b));
    }
  }

  void add_sops() {
    for (int s = 0; s < std::ssize(network_.sops); ++s) {
      clear_way(drawing_.sops[s]);
      add_link(drawing_.sops[s], kLeadPen, Symbol::kSop, network_.sops[s].id,
               sop_hint(network_, state_, s));
    }
  }

  void add_source(Symbol symbol, int bus, const std::string& id, const std::string& hint) {
    marks_[bus].hemmed_in = true;
    const double size = size_of(symbol);
    std::vector<Box> candidates = boxes_around(marks_[bus].box, size, size, 8);
    for (const Box& box : boxes_around(marks_[bus].box, size, size, 32)) candidates.push_back(box);
    const std::vector lead{drawing_.buses[bus], add_mark(symbol, candidates, id, hint).centre()};
    svg_.path(lead, kLeadPen);
    placer_.add_line(lead);
  }

  void add_sources() {
    const auto add_all = [&](Symbol symbol, const auto& sources, const std::vector<Power>& powers) {
      for (std::size_t s = 0; s < sources.size(); ++s) {
        add_source(symbol, sources[s].bus, symbol == Symbol::kInjection ? "" : sources[s].id,
                   fmt::format("{}, {}\n{}", sources[s].id, meaning(symbol),
                               state_.solved ? power_text(powers[s]) : ""));
      }
    };
    for (int g = 0; g < std::ssize(network_.generators); ++g) {
      const Generator& generator = network_.generators[g];
      add_source(Symbol::kGenerator, generator.bus, generator.id,
                 generator_hint(network_, state_, g));
    }
    add_all(Symbol::kSubstation, network_.substations, state_.substations);
    add_all(Symbol::kInjection, network_.injections, state_.injections);
  }

  void draw_marks() {
    for (const Mark& mark : marks_) {
      svg_.begin(mark.hint);
      draw_symbol(svg_, mark.symbol, mark.box.centre(), mark.colour);
      svg_.end();
    }
  }

  // Sources and what the plan operates come first, then the buses, then the other switches.
  void draw_labels() {
    const auto rank = [](const Mark& mark) {
      if (mark.symbol <= Symbol::kNoLoad) return mark.hemmed_in ? -1 : 1;
      return mark.symbol == Symbol::kOpen ? 2 : 0;
    };
    std::ranges::stable_sort(marks_, {}, rank);
    for (const Mark& mark : marks_) {
      if (mark.label.empty()) continue;
      const bool bold = rank(mark) == 0;
      const std::string text = fit_text(mark.label, kWidestLabel, kLabelSize);
      const double width = (bold ? 1.1 : 1) * text_width(text, kLabelSize);
      const auto box = placer_.place(boxes_around(mark.box, width, kLabelSize + 1, 3.1));
      if (!box) continue;
      if (placer_.covers_line(*box))
        svg_.rect(Box::around(box->centre(), 0.85 * width, kLabelSize), kWhite);
      svg_.text(box->centre(), text,
                {.size = kLabelSize, .colour = rank(mark) == 2 ? "#666666" : kInk, .bold = bold});
    }
  }

  // It is named by a source, so that no one need match colours.
  std::string island_name(int i) const {
    const IslandState& island = state_.islands[i];
    if (island.substation >= 0)
      return fmt::format("island {}, fed by {}", i + 1, network_.substations[island.substation].id);
    const auto unit = std::ranges::find_if(
        network_.generators, [&](const Generator& one) { return island_of(one.bus) == i; });
    const bool named = state_.islands.size() > 1 && unit != network_.generators.end();
    return fmt::format("island {}{}, f = {:.4f} p.u.", i + 1, named ? " with " + unit->id : "",
                       island.frequency);
  }

  std::vector<LegendEntry> legend() const {
    std::set<Symbol> used;
    for (const Mark& mark : marks_) used.insert(mark.symbol);
    std::vector<LegendEntry> entries;
    entries.reserve(used.size() + kIslandsInLegend);
    for (const Symbol symbol : used) {
      entries.push_back(
          {meaning(symbol), [=](Svg& svg, Point at) { draw_symbol(svg, symbol, at); }});
    }
    const int islands = state_.solved ? std::min<int>(state_.islands.size(), kIslandsInLegend) : 0;
    for (int i = 0; i < islands; ++i) {
      entries.push_back({island_name(i), [=](Svg& svg, Point at) {
                           svg.line({at.x - 12, at.y}, {at.x + 12, at.y}, {island_colour(i), 2.4});
                         }});
    }
    return entries;
  }

  const Network& network_;
  const Result& result_;
  const State& state_;
  Drawing drawing_;
  Placer placer_;
  std::vector<Mark> marks_;  // The buses' first, until the labels are drawn.
  Svg svg_;
};

}  // namespace

std::string diagram(const Network& network, const Result& result) {
  return Diagram(network, result).draw();
}

}  // namespace relight::html
