#include <fmt/core.h>

#include "experiments/reproduce/parts.hpp"
#include "lib/report/html/plan_charts.hpp"

namespace relight::reproduce {
namespace {

constexpr std::array kRivals{Approach::kSingle, Approach::kOwn};
constexpr double kLeastErrorShown = 1e-16;

html::Table race_table(const Json& system, const Runs& runs) {
  html::Table table{
      file_name(system, "algorithms"),
      caption(
          system, "algorithms",
          fmt::format("TSIFO against one search. The paper used {}, and a dash there means that "
                      "an hour gave no answer.",
                      paper().at("machine").string())),
      {{"scenario"},
       {"method"},
       {"paper kW", 0},
       {"restored kW"},
       {"objective", 5},
       {"paper s", 2},
       {"CPU s", 2},
       {"searches closed"},
       {"widest gap", html::kScientific},
       {"largest cone error, p.u.", html::kScientific},
       {"fictitious kW", 3}}};
  for (const Json& record : system.at("scenarios").items()) {
    for (const Approach approach : kRivals) {
      const CaseRun& run = rated_run(runs, record, approach);
      const bool single = approach == Approach::kSingle;
      table.rows.push_back({record.at("label"), name_of(approach),
                            record.at(single ? "single_kw" : "restored_kw"), run.totals.restored_kw,
                            run.totals.objective, record.at(single ? "single_seconds" : "seconds"),
                            run.cpu_seconds, run.closed(), run.widest_gap(),
                            run.largest_cone_error(), run.fictitious_kw()});
    }
  }
  return table;
}

html::Chart error_chart(const Json& system, const CaseRun& run, const std::string& title) {
  html::Chart chart = html::slack_chart(run.network, run.result.cone_slacks, &ConeSlack::per_unit,
                                        "cone error (p.u. on 100 MVA)", kLeastErrorShown);
  const double published = system.at("cone_error").number();
  chart.title = title;
  chart.width = html::Chart{}.width;
  chart.series[0].name = "Relight";
  chart.series.push_back({"the paper's largest",
                          html::Style::kLine,
                          3,
                          true,
                          {{-0.5, published}, {run.network.branches.size() - 0.5, published}}});
  return chart;
}

void write_algorithms(const Json& system, const Runs& runs, html::Page& page) {
  page.table(race_table(system, runs));
  std::vector<html::Figure> figures;
  html::Table errors{
      file_name(system, "errors"),
      "",
      {{"scenario"}, {"method"}, {"branch"}, {"p.u. on 100 MVA"}, {"fictitious kW"}}};
  for (const Json& record : system.at("scenarios").items()) {
    for (const Approach approach : kRivals) {
      const CaseRun& run = rated_run(runs, record, approach);
      const std::string title =
          fmt::format("{}, {}", record.at("label").string(), name_of(approach));
      figures.push_back(
          {file_name(system, "errors", title),
           caption(system, "errors", "Relaxation errors. Open branches lie on the axis."),
           to_svg(error_chart(system, run, title))});
      for (std::size_t b = 0; b < run.result.cone_slacks.size(); ++b) {
        const ConeSlack& slack = run.result.cone_slacks[b];
        errors.rows.push_back({record.at("label"), name_of(approach), run.network.branches[b].id,
                               slack.per_unit, slack.fictitious_kw});
      }
    }
  }
  page.figures(figures);
  page.attach(errors.name + ".csv", to_csv(errors));
}

}  // namespace

Part algorithms_part() {
  return {"algorithms", "TSIFO against one search",
          [](const Json& system) { return rated_keys(system.at("scenarios"), kRivals); },
          write_algorithms};
}

}  // namespace relight::reproduce
