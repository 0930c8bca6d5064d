#include "lib/report/html/hints.hpp"

#include <cmath>

#include <fmt/core.h>

#include "lib/io/result_json.hpp"
#include "lib/report/terminal_table.hpp"

namespace relight::html {
namespace {

std::string loading_text(Power power, double rating_kva) {
  return fmt::format("{}: {:.1f} of {:g} kVA", power_text(power),
                     std::hypot(power.p_kw, power.q_kvar), rating_kva);
}

}  // namespace

std::string power_text(Power power) {
  return fmt::format("{} kW, {} kvar", fixed(power.p_kw, 1), fixed(power.q_kvar, 1));
}

std::string bus_hint(const Network& network, const Result& result, int bus) {
  const Bus& given = network.buses[bus];
  std::string text = "Bus " + given.id;
  if (given.has_load()) {
    text += fmt::format("\nRated {}, priority {:g}", power_text({given.p_kw, given.q_kvar}),
                        given.priority);
  }
  if (!result.state.solved) return text;
  const BusState& state = result.state.buses[bus];
  text += state.island < 0 ? "\nDead"
                           : fmt::format("\n{:.4f} p.u., island {}", state.v, state.island + 1);
  if (state.supply == Supply::kServed) text += "\nDraws " + power_text(state.load);
  const std::string reason = unserved_reason(network, result, bus);
  return reason.empty() ? text : fmt::format("{}\nNot served: {}", text, reason);
}

std::string branch_hint(const Network& network, const Result& result, int branch) {
  const Branch& given = network.branches[branch];
  const bool closed = result.plan.closed[branch];
  std::string text = fmt::format("Branch {} ({} – {})\n{}, normally {}", given.id,
                                 network.buses[given.from].id, network.buses[given.to].id,
                                 given.faulted ? "Faulted"
                                 : closed      ? "Closed"
                                               : "Open",
                                 given.normally_open ? "open" : "closed");
  if (!closed || !result.state.solved) return text;
  const BranchState& state = result.state.branches[branch];
  return fmt::format("{}\n{} enter at {}\n{:.1f} A, loss {} kW", text, power_text(state.from),
                     network.buses[given.from].id, state.i_a,
                     fixed(state.from.p_kw + state.to.p_kw, 3));
}

std::string generator_hint(const Network& network, const State& state, int generator) {
  const Generator& given = network.generators[generator];
  std::string text = fmt::format("Generator {} at bus {}", given.id, network.buses[given.bus].id);
  if (state.solved) text += '\n' + loading_text(state.generators[generator], given.s_max_kva);
  return text;
}

std::string sop_hint(const Network& network, const State& state, int sop) {
  const Sop& given = network.sops[sop];
  std::string text = "Soft open point " + given.id;
  if (!state.solved) return text;
  if (state.sops[sop].idle) return text + "\nIdle";
  return fmt::format("{}\nInto {}: {}\nInto {}: {}", text, network.buses[given.from].id,
                     loading_text(state.sops[sop].from, given.s_max_kva),
                     network.buses[given.to].id, loading_text(state.sops[sop].to, given.s_max_kva));
}

}  // namespace relight::html
