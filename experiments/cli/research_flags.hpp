#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "experiments/cli/options.hpp"
#include "relight/solve.hpp"

namespace relight::cli {

// --node-log, --dump-nodes, --dump-node and --debug-plan.
class ResearchFlags {
 public:
  void declare(Options& options);
  // Ties the settings' callbacks to this object, which must outlive the run.
  void attach(const Network& network, SolveOptions& settings);
  void write_log() const;

 private:
  std::string log_path_;
  std::string log_ = "search,node,parent,depth,bound,cutoff,iterations,children,outcome\n";
  std::string dump_folder_;
  std::vector<std::uint64_t> dumped_nodes_;
  std::string debug_plan_path_;
};

}  // namespace relight::cli
