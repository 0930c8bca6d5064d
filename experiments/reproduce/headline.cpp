#include <set>

#include "experiments/reproduce/parts.hpp"

namespace relight::reproduce {
namespace {

std::optional<double> published_seconds(const std::string& name) {
  for (const Json& system : paper().at("systems").items()) {
    for (const Json& record : system.at("scenarios").items()) {
      if (record.at("case").string() == name) return printed(record, "seconds");
    }
  }
  return std::nullopt;
}

}  // namespace

html::Table headline_table(const Runs& runs) {
  html::Table table{"headline",
                    "Load restored, and the time taken on one thread.",
                    {{"case"},
                     {"paper kW", 0},
                     {"TSIFO kW"},
                     {"polished kW"},
                     {"TSIFO objective", 5},
                     {"polished objective", 5},
                     {"paper's TSIFO s", 2},
                     {"TSIFO CPU s", 2},
                     {"polished CPU s", 2}}};
  std::set<std::string> names;
  for (const auto& [key, run] : runs) {
    if (key.is_rated()) names.insert(key.name);
  }
  const CaseRun missing;
  for (const std::string& name : names) {
    const auto run_of = [&](Approach approach) {
      const auto found = runs.find({name, approach});
      return found == runs.end() ? &missing : &found->second;
    };
    const CaseRun& own = *run_of(Approach::kOwn);
    const CaseRun& polished = *run_of(Approach::kPolished);
    table.rows.push_back({name, paper_case(name).at("restored_kw"), own.totals.restored_kw,
                          polished.totals.restored_kw, own.totals.objective,
                          polished.totals.objective, published_seconds(name), own.cpu_seconds,
                          polished.cpu_seconds});
  }
  return table;
}

}  // namespace relight::reproduce
