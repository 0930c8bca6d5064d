#pragma once

#include <functional>
#include <numeric>
#include <span>
#include <string>

#include "experiments/batch/jobs.hpp"
#include "experiments/batch/ranks.hpp"

// Rank 0 deals the jobs out one at a time, to its own threads and to other ranks alike, and alone
// touches the files. Every task gets one reply: its line, or nothing if it was stopped. An empty
// task tells a rank to stop and leave.
namespace relight::batch {

struct Workforce {
  // `threads` is how many jobs each process runs at once; 0 shares out the machine's cores.
  explicit Workforce(int threads);

  int at_once() const { return std::reduce(seats.begin(), seats.end()); }
  bool leads() const { return !ranks || ranks->own() == 0; }

  std::unique_ptr<Ranks> ranks;  // Null if the program runs alone.
  std::vector<int> seats;        // By rank.
};

// Returns when every job is recorded, or soon after an interruption.
void lead(const Workforce& workforce, std::span<const Job* const> jobs, const SolveOptions& base,
          const std::function<void(const std::string& line)>& record);

void assist(Ranks& ranks, const SolveOptions& base);

}  // namespace relight::batch
