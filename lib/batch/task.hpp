#pragma once

#include <functional>
#include <string>

#include "lib/io/result_json.hpp"
#include "relight/solve.hpp"

// A task is all that a job needs but the base options, as text that can go to another machine: a
// head, which is a JSON object that starts with "job" and "key", and a case file.
namespace relight::batch {

// Gives the members that follow the head's in the job's line. Called from any thread.
using JobSolver = std::function<Json(const Json& head, Network network, SolveOptions options)>;

std::string task_text(const Json& head, const std::string& case_text);

// Applies a head's "faults" and "variant". Gives the words by which a command reads that case.
CaseWords apply_job(const Json& head, Network& network, SolveOptions& options);

// Gives the job's line of results, or of the error that it met. Empty if it was stopped.
std::string run_task(const std::string& task, const JobSolver& solver, const SolveOptions& base);

// Throws an InputError if a batch would be too large to list.
void check_job_count(double jobs);

}  // namespace relight::batch
