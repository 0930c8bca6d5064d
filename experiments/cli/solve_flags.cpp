#include "experiments/cli/solve_flags.hpp"

namespace relight::cli {

void declare_search_flags(Options& options, SolveOptions& settings) {
  options.value("--gap", "GAP", settings.gap, "The relative gap that ends a search (default 1e-4)");
  options.value("--time-limit", "SECONDS", settings.time_limit, "Then return the best so far");
  options.value("--threads", "N", settings.threads, "Default: one for each core");
  options.value("--seed", "N", settings.seed, "Of every random choice (default 0)");
}

void declare_solve_flags(Options& options, SolveOptions& settings) {
  options.choice(
      "--method", settings.method,
      {{"tsifo", Method::kTsifo}, {"misocp", Method::kMisocp}, {"global", Method::kGlobal}},
      "Two stages (default), one search, or the exact problem with a proof");
  options.flag("--no-polish", settings.polish, "Give the method's own plan, only repaired", false);
  options.value("--max-switching", "N", settings.max_switching, "Open or close at most N branches");
  declare_search_flags(options, settings);
}

}  // namespace relight::cli
