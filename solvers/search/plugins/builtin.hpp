#pragma once

#include "relight/search/plugins.hpp"

namespace relight::search {

void add_general_rules(Catalog<BranchingRule>& rules);
void add_graph_rules(Catalog<BranchingRule>& rules);
void add_selectors(Catalog<NodeSelector>& selectors);
void add_heuristics(Catalog<Heuristic>& heuristics);
void add_propagators(Catalog<Propagator>& propagators);

}  // namespace relight::search
