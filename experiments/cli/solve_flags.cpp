#include "experiments/cli/solve_flags.hpp"

namespace relight::cli {

void declare_unbudgeted_search_flags(Options& options, SolveOptions& settings) {
  options.value("--gap", "GAP", settings.gap, "The relative gap that ends a search (default 1e-4)");
  options.value("--time-limit", "SECONDS", settings.time_limit, "Then return the best so far");
  options.value("--threads", "N", settings.threads, "Default: one for each core");
  options.value("--seed", "N", settings.seed, "Of every random choice (default 0)");
  search::Strategy& strategy = settings.strategy;
  options.value("--branching", "NAME", strategy.branching, "A branching rule of `relight list`");
  options.value("--selection", "NAME", strategy.selection, "A node selector of `relight list`");
  options.value("--node-iterations", "N", strategy.node_iterations, "Cap each node's conic solve");
  declare_switches(options, strategy.switches);
}

void declare_search_flags(Options& options, SolveOptions& settings) {
  declare_unbudgeted_search_flags(options, settings);
  options.value("--effort", "FACTOR", settings.effort,
                "Multiplies every budget of work (default 1)");
  options.value("--search-effort", "FACTOR", settings.search_effort,
                "Multiplies the budgets of branch and bound alone");
}

void declare_switches(Options& options, search::Switches& switches) {
  options.value("--enable", "NAME", switches.enabled, "Turn on a technique of `relight list`");
  options.value("--disable", "NAME", switches.disabled,
                "Turn one off, or `all` that are not enabled");
}

void declare_formulation(Options& options, SolveOptions& settings) {
  options.value("--formulation", "NAME", settings.formulation,
                "A formulation of `relight list` (default soc)");
}

void declare_pure(Options& options, SolveOptions& settings) {
  options.flag("--pure", settings.pure,
               "The method alone: no local search, recovery or budget of work");
}

void declare_max_switching(Options& options, SolveOptions& settings) {
  options.value("--max-switching", "N", settings.max_switching, "Open or close at most N branches");
}

void declare_loss_penalty(Options& options, SolveOptions& settings) {
  options.value("--loss-penalty", "WEIGHT", settings.loss_penalty,
                "Taken off the convex objective for each MVA lost");
}

void declare_method_flags(Options& options, SolveOptions& settings) {
  options.choice(
      "--method", settings.method,
      {{"tsifo", Method::kTsifo}, {"misocp", Method::kMisocp}, {"global", Method::kGlobal}},
      settings.method == Method::kTsifo
          ? "Two stages (default), one search, or the exact problem with a proof"
          : "Two stages, one search (default), or the exact problem with a proof");
  options.flag("--no-polish", settings.polish, "Give the method's own plan, only repaired", false);
  declare_max_switching(options, settings);
  declare_loss_penalty(options, settings);
  declare_search_flags(options, settings);
}

void declare_solve_flags(Options& options, SolveOptions& settings) {
  declare_formulation(options, settings);
  declare_pure(options, settings);
  declare_method_flags(options, settings);
}

}  // namespace relight::cli
