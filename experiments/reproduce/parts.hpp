#pragma once

#include <span>

#include "experiments/reproduce/paper.hpp"
#include "experiments/reproduce/runs.hpp"
#include "lib/report/html/page.hpp"

namespace relight::reproduce {

// A section of the case study, which is done for each of the paper's systems.
struct Part {
  const char* name;
  const char* title;
  std::vector<RunKey> (*needs)(const Json& system);
  void (*write)(const Json& system, const Runs& runs, html::Page& page);
};

inline const CaseRun& rated_run(const Runs& runs, const Json& record, Approach approach) {
  return runs.at({record.at("case").string(), approach});
}

inline std::vector<RunKey> rated_keys(const Json& records, std::span<const Approach> approaches) {
  std::vector<RunKey> keys;
  for (const Json& record : records.items()) {
    for (const Approach approach : approaches)
      keys.push_back({record.at("case").string(), approach});
  }
  return keys;
}

Part cases_part();
Part algorithms_part();
Part capacity_part();
Part load_rate_part();
Part differences_part();

// These two take whatever runs there are.
html::Table headline_table(const Runs& runs);
html::Table claims_table(const Runs& runs);

}  // namespace relight::reproduce
