#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lib/compare/integrals.hpp"
#include "lib/io/result_json.hpp"
#include "relight/solve.hpp"

// One run: how it is measured, and what a comparison reads back from its line of results.
namespace relight::compare {

struct RunRecord {
  std::optional<std::string> error;  // If so, the run failed, and has no figures.
  std::string release;
  std::vector<std::string> warnings;

  // The method's main search: stage1, misocp or global.
  Stage search;
  std::vector<Deficit> deficits;
  // Whether each of the method's searches reached the gap, or proved that there is no solution.
  bool solved = false;

  // For the exact problem.
  std::optional<double> plan_objective;
  std::optional<double> exact_bound;

  // Of the whole run. The nodes include the probes.
  double total_nodes = 0;
  double total_work = 0;
  double total_seconds = 0;
  double primal_dual_integral = 0;
};

// Solves a trial's network, and gives the members of the run's line.
Json measure_run(const Network& trial, SolveOptions options, const CaseWords& input);

// Throws an InputError if the line is not a run's.
RunRecord read_run(const Json& line);

// An error's last line, which in a traceback of Python's is the exception.
std::string_view cause_of(std::string_view error);

}  // namespace relight::compare
