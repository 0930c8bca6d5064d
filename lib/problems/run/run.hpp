#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <map>
#include <string>

#include "lib/problems/run/techniques.hpp"
#include "relight/solve.hpp"

namespace relight {

// What the stages of one run share: its options, its clock, and the record of what they did.
class Run {
 public:
  // Throws an InputError for an option that makes no sense or names nothing.
  explicit Run(SolveOptions options, Task task = Task::kRestoration);

  // Those in effect.
  const SolveOptions& options() const { return options_; }
  const Plugins& plugins() const { return *options_.plugins; }
  Formulation formulation() const { return plugins().formulations[options_.formulation]; }
  int threads() const { return options_.threads; }
  bool uses(const char* technique) const {
    return options_.strategy.switches.is_on(technique, false);
  }

  double seconds() const;
  bool should_stop() const;  // From any thread.
  std::function<bool()> stop_check() const {
    return [this] { return should_stop(); };
  }
  // While one lives, the run has only this share of the time that it had left, or more if what
  // comes after needs fewer seconds than the rest.
  class TimeShare {
   public:
    TimeShare(Run& run, double share, double needed_after = kNoLimit);
    ~TimeShare() { run_.deadline_ = outer_deadline_; }
    TimeShare(const TimeShare&) = delete;
    TimeShare& operator=(const TimeShare&) = delete;

   private:
    Run& run_;
    double outer_deadline_;
  };

  // Work units for about this many seconds of one core, times the user's effort.
  std::int64_t work(double core_seconds) const;
  // The same for branch and bound, which in a pure run has no budget.
  std::int64_t search_work(double core_seconds) const {
    return work(options_.pure ? kNoLimit : core_seconds * options_.search_effort);
  }
  // The same as that, but unlimited if the user has set a time limit instead.
  std::int64_t work_unless_timed(double core_seconds) const;

  // The user's options, for the next search of a stage. Its figures are reported times `sign`.
  search::Options search_options(const std::string& stage, double sign);
  // A stage that began at `began` seconds and has just ended with this search. If that lost its
  // debug solution, the run's proofs are withdrawn.
  Stage describe(const std::string& name, const search::Summary& summary, double sign,
                 double began);
  std::string reason_for_stop() const;

  void report(const std::string& stage, std::int64_t nodes, std::optional<double> objective,
              std::optional<double> bound);
  // For the result's warnings. After either of the last two, it has no bound and claims no optimum.
  void warn(std::string warning);
  void withdraw_proofs(const std::string& reason);
  void report_lost_debug_plan(const std::string& stage, const std::string& culprit);
  bool has_withdrawn_proofs() const { return has_withdrawn_proofs_; }
  const std::vector<std::string>& warnings() const { return warnings_; }
  // Stages of one name, from different subnetworks, add up.
  void add(const Stage& stage);
  // A stage of a subnetwork that is not in the plan. Only its effort counts, and a limit that it
  // met.
  void add_abandoned(const Stage& stage) { abandoned_.push_back(stage); }
  // Fills in the time, stages, history, options and warnings; and from the objective and bound, the
  // gap and whether the plan is optimal.
  void finish(Result& result, double absolute_gap) const;

 private:
  SolveOptions options_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  double deadline_;
  mutable std::atomic<bool> interrupted_ = false;
  std::vector<Stage> stages_;
  std::vector<Stage> abandoned_;
  std::vector<Progress> history_;
  std::map<std::string, int> searches_;
  std::vector<std::string> warnings_;
  bool has_withdrawn_proofs_ = false;
};

// Whether its search ran to its end, and met no limit.
bool is_closed(const Stage& stage);

// Adds the nodes, probes and work.
void add_effort(Stage& total, const Stage& part);

// |bound − objective| over |objective|; absent if either is, or if only the objective is zero.
std::optional<double> relative_gap(std::optional<double> objective, std::optional<double> bound);

}  // namespace relight
