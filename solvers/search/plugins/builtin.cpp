#include "solvers/search/plugins/builtin.hpp"

#include <algorithm>

namespace relight::search {

Plugins::Plugins() {
  add_general_rules(rules);
  add_graph_rules(rules);
  add_selectors(selectors);
  add_heuristics(heuristics);
  add_propagators(propagators);
}

bool Switches::is_on(const std::string& name, bool by_default) const {
  const auto lists = [](const std::vector<std::string>& names, const std::string& wanted) {
    return std::ranges::find(names, wanted) != names.end();
  };
  if (lists(disabled, name)) return false;
  return lists(enabled, name) || (by_default && !lists(disabled, "all"));
}

}  // namespace relight::search
