#pragma once

#include <memory>
#include <string>
#include <vector>

#include "experiments/batch/manifest.hpp"
#include "lib/batch/saved_case.hpp"
#include "relight/solve.hpp"

namespace relight::batch {

struct Job {
  std::string name;
  // A hash of the network, the faults and the settings: what a resumed run knows the job by. It
  // must stay the same in later releases.
  std::string key;
  const Network* network = nullptr;  // These two are the manifest's.
  const Json* variant = nullptr;
  Faults faults;
  std::shared_ptr<const SavedCase> saved_case;  // Shared by a case's jobs.
};

// Throws an InputError now for any fault or setting that no job could use.
std::vector<Job> list_jobs(const Manifest& manifest, const SolveOptions& base);

void save_cases(const std::vector<Job>& jobs, const std::string& folder);

std::string task_of(const Job& job);

// The JobSolver of those tasks.
Json solve_job(const Json& head, Network network, SolveOptions options);

}  // namespace relight::batch
