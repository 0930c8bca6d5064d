#include "lib/batch/task.hpp"

#include "lib/batch/variant.hpp"
#include "lib/io/formats.hpp"
#include "lib/network/text.hpp"
#include "lib/tuning/batch.hpp"

namespace relight::batch {
namespace {

Json failed(const char* error) {
  return result_summary(Status::kUnknown, {}, {}, {}, 0).add("error", error);
}

}  // namespace

std::string task_text(const Json& head, const std::string& case_text) {
  return head.dump_line() + '\n' + case_text;
}

CaseWords apply_job(const Json& head, Network& network, SolveOptions& options) {
  CaseWords input{head.at("case_file").string()};
  for (const Json& id : head.at("faults").items()) {
    add_fault(network, id.string());
    input.insert(input.end(), {"--fault", id.string()});
  }
  if (const std::optional<TopologyRule> rule = read_variant(head.at("variant"), options)) {
    network.topology = *rule;
    input.insert(input.end(), {"--topology", topology_name(*rule)});
  }
  return input;
}

std::string run_task(const std::string& task, const JobSolver& solver, const SolveOptions& base) {
  const std::size_t end_of_head = task.find('\n');
  Json line = Json::parse(std::string_view(task).substr(0, end_of_head));
  Json outcome;
  try {
    outcome = solver(line, parse_network(std::string_view(task).substr(end_of_head)), base);
  } catch (const std::exception& error) {
    outcome = failed(error.what());
  } catch (...) {
    outcome = failed("an exception of unknown type");
  }
  if (base.should_stop()) return "";
  for (const auto& [name, value] : outcome.members()) line.add(name, value);
  return line.dump_line();
}

void check_job_count(double jobs) {
  using tuning::batch::kMaxJobs;
  if (jobs > kMaxJobs) refuse("{:.0f} jobs are too many: a batch holds at most {}", jobs, kMaxJobs);
}

}  // namespace relight::batch
