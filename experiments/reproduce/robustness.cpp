#include <fmt/core.h>

#include "experiments/reproduce/parts.hpp"
#include "lib/report/html/chart.hpp"

namespace relight::reproduce {
namespace {

struct Quantity {
  const char* key;  // In paper.json.
  const char* label;
  std::optional<double> Totals::*total;
};

constexpr Quantity kRestored{"restored_kw", "load restored (kW)", &Totals::restored_kw};
constexpr Quantity kShare{"restored_percent", "load restored (% of rated)",
                          &Totals::restored_percent};
constexpr Quantity kGeneratorKw{"generator_kw", "generators' output (kW)", &Totals::generator_kw};
constexpr Quantity kGeneratorKvar{"generator_kvar", "generators' output (kvar)",
                                  &Totals::generator_kvar};
constexpr Quantity kSopKvar{"sop_kvar", "SOPs' output (kvar)", &Totals::sop_kvar};

// One of the paper's sweeps, over every case of a system.
class Variation {
 public:
  // The last capacity is the rated one. Only the active limit moves, not the rating in kVA.
  static Variation capacity(const Json& system) {
    const Json& values = system.at("capacities_kw");
    return {system,
            values,
            values.items().back().number(),
            "by_capacity",
            "capacity of each generator (kW)",
            &RunKey::capacity_kw};
  }
  static Variation load_rate(const Json& system) {
    return {system,         system.at("load_rates"), 1,
            "by_load_rate", "load rate (× rated)",   &RunKey::load_rate};
  }

  std::vector<RunKey> keys() const {
    std::vector<RunKey> all;
    for (const RunKey& rated : rated_keys(system_.at("cases"), kOwnAndPolished)) {
      for (std::size_t i = 0; i < values_.size(); ++i) all.push_back(at_point(rated, i));
    }
    return all;
  }

  html::Table table(const Runs& runs, const char* where, const Quantity& quantity) const {
    html::Table table{file_name(system_, where, quantity.key),
                      caption(system_, where, fmt::format("The {}.", quantity.label)),
                      {{label_, rated_ > 1 ? 0 : 1}}};
    for (const Json& value : values_) table.rows.push_back({value});
    for (const Json& record : system_.at("cases").items()) {
      const std::string& label = record.at("label").string();
      table.columns.push_back({label + ", paper"});
      for (std::size_t i = 0; i < values_.size(); ++i)
        table.rows[i].emplace_back(published(record, quantity, i));
      for (const Approach approach : kOwnAndPolished) {
        table.columns.push_back({fmt::format("{}, {}", label, name_of(approach))});
        for (std::size_t i = 0; i < values_.size(); ++i)
          table.rows[i].emplace_back(ours(runs, record, approach, quantity, i));
      }
    }
    return table;
  }

  std::vector<html::Figure> figures(const Runs& runs, const char* where,
                                    const Quantity& quantity) const {
    std::vector<html::Figure> pair;
    pair.reserve(kOwnAndPolished.size());
    for (const Approach approach : kOwnAndPolished) {
      pair.push_back(
          {file_name(system_, where, fmt::format("{} {}", quantity.key, name_of(approach))),
           caption(system_, where, fmt::format("The {}.", quantity.label)),
           to_svg(chart(runs, approach, quantity))});
    }
    return pair;
  }

 private:
  Variation(const Json& system, const Json& values, double rated, const char* lists,
            const char* label, double RunKey::*member)
      : system_(system),
        values_(values.items()),
        rated_(rated),
        lists_(lists),
        label_(label),
        member_(member) {}

  RunKey at_point(RunKey key, std::size_t i) const {
    if (values_[i].number() != rated_) key.*member_ = values_[i].number();
    return key;
  }

  std::optional<double> ours(const Runs& runs, const Json& record, Approach approach,
                             const Quantity& quantity, std::size_t i) const {
    return runs.at(at_point({record.at("case").string(), approach}, i)).totals.*quantity.total;
  }

  // Where the paper only plots a quantity, its tables still give the rated point.
  std::optional<double> published(const Json& record, const Quantity& quantity,
                                  std::size_t i) const {
    if (const Json* list = record.at(lists_).find(quantity.key)) return list->items()[i].number();
    return values_[i].number() == rated_ ? printed(record, quantity.key) : std::nullopt;
  }

  html::Chart chart(const Runs& runs, Approach approach, const Quantity& quantity) const {
    html::Chart chart{name_of(approach), {label_}, {quantity.label}};
    int look = 0;
    for (const Json& record : system_.at("cases").items()) {
      html::Series computed{record.at("label").string(), html::Style::kCurve, look};
      html::Series theirs{computed.name + ", paper", html::Style::kCurve, look++, true};
      for (std::size_t i = 0; i < values_.size(); ++i) {
        if (const auto y = ours(runs, record, approach, quantity, i))
          computed.samples.push_back({values_[i].number(), *y});
        for (const Approach either : kOwnAndPolished) {
          if (const auto y = ours(runs, record, either, quantity, i)) chart.y.also.push_back(*y);
        }
        if (const auto y = published(record, quantity, i))
          theirs.samples.push_back({values_[i].number(), *y});
      }
      chart.series.push_back(std::move(computed));
      chart.series.push_back(std::move(theirs));
    }
    return chart;
  }

  const Json& system_;
  const Json::Array& values_;
  double rated_;
  const char* lists_;
  const char* label_;
  double RunKey::*member_;
};

void write_capacity(const Json& system, const Runs& runs, html::Page& page) {
  const Variation sweep = Variation::capacity(system);
  page.table(sweep.table(runs, "capacity", kGeneratorKw));
  page.figures(sweep.figures(runs, "capacity", kGeneratorKw));
  page.figures(sweep.figures(runs, "capacity_load", kRestored));
  page.figures(sweep.figures(runs, "capacity_power", kGeneratorKvar));
  page.figures(sweep.figures(runs, "capacity_power", kSopKvar));
}

void write_load_rate(const Json& system, const Runs& runs, html::Page& page) {
  const Variation sweep = Variation::load_rate(system);
  page.table(sweep.table(runs, "load_rate", kRestored));
  page.table(sweep.table(runs, "load_rate", kShare));
  page.figures(sweep.figures(runs, "load_rate", kRestored));
}

}  // namespace

Part capacity_part() {
  return {"capacity", "generator capacity",
          [](const Json& system) { return Variation::capacity(system).keys(); }, write_capacity};
}

Part load_rate_part() {
  return {"load-rate", "load rate",
          [](const Json& system) { return Variation::load_rate(system).keys(); }, write_load_rate};
}

}  // namespace relight::reproduce
