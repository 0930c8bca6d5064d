#include "lib/network/switching.hpp"

#include <array>

namespace relight {
namespace {

struct Energising {
  std::vector<int> branches;  // Every closed branch, the nearest to a source first.
  std::vector<bool> live;     // By bus.
};

Energising walk_from_sources(const Network& network, const Plan& plan) {
  std::vector<std::vector<int>> incident(network.buses.size());
  for (int e = 0; e < std::ssize(network.branches); ++e) {
    const Branch& branch = network.branches[e];
    if (!plan.closed[e] || branch.faulted) continue;
    incident[branch.from].push_back(e);
    incident[branch.to].push_back(e);
  }
  Energising walk;
  std::vector<bool> reached(network.buses.size());
  const auto spread = [&](int root) {
    if (reached[root]) return;
    reached[root] = true;
    std::vector<int> queue{root};
    for (std::size_t next = 0; next < queue.size(); ++next) {
      for (const int e : incident[queue[next]]) {
        const int far = network.branches[e].from + network.branches[e].to - queue[next];
        if (reached[far]) continue;
        reached[far] = true;
        queue.push_back(far);
        walk.branches.push_back(e);
      }
    }
  };
  const auto energise = [&](int bus) {
    if (plan.blacked_out.empty() || !plan.blacked_out[bus]) spread(bus);
  };
  for (const Substation& substation : network.substations) energise(substation.bus);
  for (const Generator& generator : network.generators) energise(generator.bus);
  walk.live = reached;
  for (int bus = 0; bus < std::ssize(network.buses); ++bus) spread(bus);
  return walk;
}

}  // namespace

std::string_view to_string(Action action) {
  return std::array{"isolate", "shed", "open", "close"}.at(static_cast<int>(action));
}

std::vector<SwitchingStep> switching_order(const Network& network, const Plan& plan) {
  const Energising walk = walk_from_sources(network, plan);
  std::vector<SwitchingStep> steps;
  for (int e = 0; e < std::ssize(network.branches); ++e) {
    const Branch& branch = network.branches[e];
    if (branch.faulted && !branch.normally_open) steps.push_back({Action::kIsolate, e});
  }
  for (int bus = 0; bus < std::ssize(network.buses); ++bus) {
    if (walk.live[bus] && network.buses[bus].has_load() && !plan.served[bus]) {
      steps.push_back({Action::kShed, bus});
    }
  }
  for (int e = 0; e < std::ssize(network.branches); ++e) {
    const Branch& branch = network.branches[e];
    if (!branch.faulted && !branch.normally_open && !plan.closed[e]) {
      steps.push_back({Action::kOpen, e});
    }
  }
  for (const int e : walk.branches) {
    if (network.branches[e].normally_open) steps.push_back({Action::kClose, e});
  }
  return steps;
}

}  // namespace relight
