#include <cmath>

#include <fmt/core.h>

#include "lib/report/terminal.hpp"
#include "lib/report/terminal_table.hpp"

namespace relight {
namespace {

constexpr std::size_t kMaxDeviceRows = 40;

std::string island_section(const Network& network, const State& state) {
  TerminalTable table({">island", "held by", ">buses", ">frequency", ">mean voltage"});
  for (std::size_t i = 0; i < state.islands.size(); ++i) {
    const IslandState& island = state.islands[i];
    table.add({std::to_string(i),
               island.substation < 0 ? "droop" : network.substations[island.substation].id,
               std::to_string(island.buses), fixed(island.frequency, 5), fixed(island.v_mean, 4)});
  }
  return table.section("Islands (per unit)", kMaxDeviceRows);
}

}  // namespace

std::string terminal_sources(const Network& network, const State& state) {
  TerminalTable table({"", "", "bus", ">kW", ">kvar", ">kVA", ">of rating"});
  const auto add = [&](const char* kind, const std::string& id, int bus, Power power, double rating,
                       bool idle) {
    if (idle || state.buses[bus].island < 0) {
      table.add({kind, id, network.buses[bus].id, "idle"});
      return;
    }
    const double kva = std::hypot(power.p_kw, power.q_kvar);
    table.add({kind, id, network.buses[bus].id, fixed(power.p_kw, 1), fixed(power.q_kvar, 1),
               fixed(kva, 1), rating > 0 ? percent(kva / rating) : ""});
  };
  for (std::size_t i = 0; i < network.substations.size(); ++i) {
    const Substation& substation = network.substations[i];
    add("substation", substation.id, substation.bus, state.substations[i], 0, false);
  }
  for (std::size_t i = 0; i < network.generators.size(); ++i) {
    const Generator& unit = network.generators[i];
    add("generator", unit.id, unit.bus, state.generators[i], unit.s_max_kva, false);
  }
  for (std::size_t i = 0; i < network.sops.size(); ++i) {
    const Sop& sop = network.sops[i];
    add("SOP", sop.id, sop.from, state.sops[i].from, sop.s_max_kva, state.sops[i].idle);
    add("", "", sop.to, state.sops[i].to, sop.s_max_kva, state.sops[i].idle);
  }
  if (!network.injections.empty()) {
    Power total;
    for (const Power& power : state.injections) {
      total = {total.p_kw + power.p_kw, total.q_kvar + power.q_kvar};
    }
    table.add({"injections", fmt::format("{} in all", network.injections.size()), "",
               fixed(total.p_kw, 1), fixed(total.q_kvar, 1)});
  }
  return table.section("Power fed in", kMaxDeviceRows) + island_section(network, state);
}

}  // namespace relight
