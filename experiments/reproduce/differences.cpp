#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "experiments/reproduce/parts.hpp"

namespace relight::reproduce {
namespace {

constexpr std::array kReadings{Reading::kAsBuiltIn, Reading::kNoVoltageTerm,
                               Reading::kConventionalDroop};

const Json& scenario_without_sops(const Json& system) { return system.at("scenarios").items()[0]; }

RunKey reading_key(const Json& system, Reading reading) {
  return {.name = scenario_without_sops(system).at("case").string(), .reading = reading};
}

std::vector<RunKey> differences_needs(const Json& system) {
  std::vector<RunKey> keys = rated_keys(system.at("cases"), std::array{Approach::kPolished});
  for (const Reading reading : kReadings) keys.push_back(reading_key(system, reading));
  return keys;
}

State flow_without(const Network& network, const Json& shed) {
  Plan plan = normal_plan(network);
  for (const Json& id : shed.items()) {
    plan.served[std::ranges::find(network.buses, id.string(), &Bus::id) - network.buses.begin()] =
        false;
  }
  return flow(network, plan);
}

void add_replays(const Json& system, const Runs& runs, html::Page& page) {
  html::Table table{system.at("name").string() + "-replayed",
                    "The paper's own sets of shed loads in the exact flow, with the ties open and "
                    "the SOPs at 0 kW.",
                    {{"case"},
                     {"paper kW", 0},
                     {"replayed kW"},
                     {"valid"},
                     {"replayed objective", 5},
                     {"polished objective", 5}}};
  for (const Json& record : system.at("cases").items()) {
    if (record.find("shed") == nullptr) continue;
    const CaseRun& run = rated_run(runs, record, Approach::kPolished);
    const State state = flow_without(run.network, record.at("shed"));
    table.rows.push_back({record.at("label"), record.at("restored_kw"), state.restored_kw,
                          state.valid, state.objective, run.totals.objective});
  }
  if (table.rows.empty())
    return page.paragraph(
        "The paper's tables give no plan for this system, so none can be replayed.");
  page.paragraph(
      "Where a replayed plan restores what the paper says, the two load models agree. Where it is "
      "also valid and a polished plan has the higher objective, the paper's plan is not optimal in "
      "this model; the evidence does not show why its search ended there. The switches of Cases 3 "
      "and 4 are only drawn in the paper, so an invalid replay of those proves nothing.");
  page.table(table);
}

void add_balances(const Json& system, const Runs& runs, html::Page& page) {
  html::Table table{system.at("name").string() + "-balances",
                    "What the paper's totals imply.",
                    {{"case"},
                     {"paper: generator kVA, at least"},
                     {"rated kVA", 0},
                     {"within the rating"},
                     {"paper: kW generated, not restored"},
                     {"polished: the same"}}};
  for (const Json& record : system.at("cases").items()) {
    const CaseRun& run = rated_run(runs, record, Approach::kPolished);
    const double kw = record.at("generator_kw").number();
    const double kva = std::hypot(kw, record.at("generator_kvar").number());
    double rating = 0;
    for (const Generator& generator : run.network.generators) rating += generator.s_max_kva;
    table.rows.push_back({record.at("label"), kva, rating, kva <= rating,
                          kw - record.at("restored_kw").number(),
                          run.valid ? *run.totals.generator_kw - *run.totals.restored_kw : Json()});
  }
  page.paragraph(
      "No valid plan has totals beyond the rating. Power that is generated and not restored is "
      "loss "
      "in branches and SOPs; where the paper's is far above ours, it may be fictitious or the "
      "network data may differ, and the evidence does not say which.");
  page.table(table);
}

void add_readings(const Json& system, const Runs& runs, html::Page& page) {
  const double published = scenario_without_sops(system).at("restored_kw").number();
  html::Table table{system.at("name").string() + "-readings",
                    "Scenario 1 under other readings, polished.",
                    {{"reading"},
                     {"paper kW", 0},
                     {"restored kW"},
                     {"difference %"},
                     {"highest voltage, p.u.", 4}}};
  for (const Reading reading : kReadings) {
    const CaseRun& run = runs.at(reading_key(system, reading));
    if (!run.valid) continue;
    const double kw = *run.totals.restored_kw;
    table.rows.push_back({name_of(reading), published, kw, 100 * (kw / published - 1),
                          std::ranges::max(run.result.state.buses, {}, &BusState::v).v});
  }
  page.paragraph(
      "The paper gives its objective's load term no unit, so the weight of the voltage term "
      "against "
      "it is a reading; and for the 33-bus Scenario 1 it names no control. A reading that comes "
      "nearer is a possible cause, not a proved one, and no other table uses it.");
  page.table(table);
}

}  // namespace

Part differences_part() {
  return {"differences", "why the figures differ", differences_needs,
          [](const Json& system, const Runs& runs, html::Page& page) {
            add_replays(system, runs, page);
            add_balances(system, runs, page);
            add_readings(system, runs, page);
          }};
}

}  // namespace relight::reproduce
