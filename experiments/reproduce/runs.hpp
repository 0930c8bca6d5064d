#pragma once

#include <array>
#include <compare>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "lib/report/html/table.hpp"
#include "relight/solve.hpp"

namespace relight::reproduce {

enum class Approach {
  kOwn,       // Algorithm 1 alone, its plan repaired if the exact flow rejects it.
  kPolished,  // `relight solve` as it comes.
  kSingle,    // One all-binary search, with as little help as kOwn has.
};

inline constexpr std::array kOwnAndPolished{Approach::kOwn, Approach::kPolished};

const char* name_of(Approach approach);

// Other readings of a case, which may account for a difference from the paper.
enum class Reading { kAsBuiltIn, kNoVoltageTerm, kConventionalDroop };

const char* name_of(Reading reading);

struct RunKey {
  std::string name;  // Of a built-in case.
  Approach approach = Approach::kPolished;
  double capacity_kw = 0;  // Each generator's p_max_kw; 0 keeps the case's.
  double load_rate = 1;
  Reading reading = Reading::kAsBuiltIn;

  bool is_rated() const { return *this == RunKey{name, approach}; }
  auto operator<=>(const RunKey&) const = default;
};

// The sums that the paper's tables give. Its percentage is of the loads' rated kW.
struct Totals {
  std::optional<double> restored_kw;
  std::optional<double> restored_percent;
  std::optional<double> generator_kw;
  std::optional<double> utilisation_percent;
  std::optional<double> generator_kvar;
  std::optional<double> sop_kvar;
  std::optional<double> objective;
};

struct CaseRun {
  Network network;
  Result result;
  bool valid = false;                 // By an exact flow run afresh.
  Totals totals;                      // Empty if the approach itself gave no valid plan.
  std::optional<double> cpu_seconds;  // Only where nothing else ran meanwhile.

  // Of the stages of branch and bound.
  bool closed() const;
  std::optional<double> widest_gap() const;
  // Of the last convex solution's branches.
  std::optional<double> fictitious_kw() const;
  std::optional<double> largest_cone_error() const;
};

// Solves on one thread each, and the runs at rated values alone, so that they can be timed.
// Whatever an interruption cuts short is left out.
using Runs = std::map<RunKey, CaseRun>;
Runs solve_all(std::vector<RunKey> keys, const SolveOptions& settings, bool quiet);

// The options that make `relight solve` take an approach.
std::string flags_of(Approach approach);

html::Table runs_table(const Runs& runs);

}  // namespace relight::reproduce
