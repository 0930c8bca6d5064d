#include "experiments/batch/jobs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_set>

#include "lib/batch/key.hpp"
#include "lib/batch/task.hpp"
#include "lib/batch/variant.hpp"
#include "lib/heuristics/random.hpp"
#include "lib/io/formats.hpp"
#include "lib/io/result_json.hpp"
#include "lib/network/text.hpp"

namespace relight::batch {
namespace {

struct NamedFaults {
  std::string name;
  Faults faults;
  int storm = 0;  // Storms that happen to be alike are still jobs of their own.
};

NamedFaults named(Faults faults) {
  return {faults.empty() ? "" : fmt::format("fault {}", fmt::join(faults, ", ")), faults};
}

Faults sound_branches(const Network& network) {
  Faults ids;
  for (const Branch& branch : network.branches) {
    if (!branch.faulted && element_of(branch.id) == branch.id) ids.push_back(branch.id);
  }
  return ids;
}

// Each storm has its own stream, so that asking for more leaves the first ones as they were.
Faults storm(const Faults& branches, int size, std::uint64_t seed, int number) {
  Random random(Random(seed).next() + number);
  Faults hit;
  // Knuth's selection sampling: every set of that size is equally likely.
  for (std::size_t k = 0; k < branches.size(); ++k) {
    if (random.below(branches.size() - k) < size - std::ssize(hit)) hit.push_back(branches[k]);
  }
  return hit;
}

std::vector<NamedFaults> faults_for(const Network& network, const Manifest& manifest) {
  if (!manifest.varies_faults()) return {{}};
  const Faults branches = sound_branches(network);
  const auto count = static_cast<double>(branches.size());
  check_job_count(manifest.storms + (manifest.double_faults ? count * (count - 1) / 2 : 0));
  if (manifest.storms > 0 && (manifest.storm_size < 1 || manifest.storm_size > count))
    refuse("a storm can fault from 1 to {} branches, not {}", count, manifest.storm_size);

  std::vector<NamedFaults> sets;
  for (const Faults& faults : manifest.fault_sets) {
    Network faulted = network;
    for (const std::string& id : faults) add_fault(faulted, id);
    sets.push_back(named(faults));
  }
  for (std::size_t a = 0; manifest.single_faults && a < branches.size(); ++a)
    sets.push_back(named({branches[a]}));
  for (std::size_t a = 0; manifest.double_faults && a < branches.size(); ++a) {
    for (std::size_t b = a + 1; b < branches.size(); ++b)
      sets.push_back(named({branches[a], branches[b]}));
  }
  for (int number = 1; number <= manifest.storms; ++number) {
    sets.push_back({fmt::format("storm {}", number),
                    storm(branches, manifest.storm_size, manifest.storm_seed, number), number});
  }
  return sets;
}

}  // namespace

std::vector<Job> list_jobs(const Manifest& manifest, const SolveOptions& base) {
  std::vector<std::string> settings;
  settings.reserve(manifest.variants.size());
  for (const Json& variant : manifest.variants) settings.push_back(chosen_settings(variant, base));
  std::vector<Job> jobs;
  std::unordered_set<std::uint64_t> keys;
  for (const Network& network : manifest.cases) {
    const auto sets = within(network.name, [&] { return faults_for(network, manifest); });
    check_job_count(static_cast<double>(jobs.size() + sets.size() * settings.size()));
    const auto saved = std::make_shared<const SavedCase>(network);
    const std::uint64_t of_network = network_fingerprint(network);
    for (const auto& [label, faults, number] : sets) {
      const std::uint64_t of_faults =
          fingerprint(fmt::format("{}|{}|", number, sorted_text(faults)), of_network);
      for (std::size_t v = 0; v < settings.size(); ++v) {
        const std::uint64_t key = fingerprint(settings[v], of_faults);
        if (!keys.insert(key).second) continue;
        std::vector parts{network.name, label, variant_name(manifest.variants[v])};
        std::erase(parts, "");
        jobs.push_back({fmt::to_string(fmt::join(parts, "; ")), fmt::format("{:016x}", key),
                        &network, &manifest.variants[v], faults, saved});
      }
    }
  }
  if (jobs.empty()) refuse("there are no such faults: too few branches are sound");
  return jobs;
}

void save_cases(const std::vector<Job>& jobs, const std::string& folder) {
  const SavedCase* last = nullptr;
  for (const Job& job : jobs) {
    if (job.saved_case.get() != last) job.saved_case->save_in(folder);
    last = job.saved_case.get();
  }
}

std::string task_of(const Job& job) {
  Json head = Json::object().add("job", job.name).add("key", job.key);
  head.add("faults", list_to_json(job.faults)).add("variant", *job.variant);
  return task_text(head.add("case_file", job.saved_case->file), job.saved_case->text);
}

Json solve_job(const Json& head, Network network, SolveOptions options) {
  const CaseWords input = apply_job(head, network, options);
  return brief_result_to_json(network, solve(network, options), input)
      .add("rated_kw", rated_kw(network));
}

}  // namespace relight::batch
