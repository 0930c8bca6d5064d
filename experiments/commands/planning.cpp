#include "experiments/cli/command.hpp"
#include "experiments/cli/common_flags.hpp"
#include "experiments/cli/monitor.hpp"
#include "experiments/cli/report_flag.hpp"
#include "experiments/cli/research_flags.hpp"
#include "experiments/cli/solve_flags.hpp"
#include "lib/io/result_json.hpp"
#include "lib/report/terminal.hpp"
#include "relight/reconfigure.hpp"

namespace relight::cli {
namespace {

// `solve` and `reconfigure`: a network in, a plan out.
class PlanningCommand final : public Command {
 public:
  using Declare = void (*)(Options&, SolveOptions&);
  using Planner = Result (*)(const Network&, const SolveOptions&);

  PlanningCommand(Declare declare_flags, Planner planner)
      : declare_flags_(declare_flags), planner_(planner) {}

  void declare(Options& options) override {
    input_.declare(options);
    declare_flags_(options, settings_);
    research_.declare(options);
    output_.declare(options);
    report_.declare(options);
  }

  ExitStatus run() override {
    const Network network = input_.read();
    settings_.plugins = plugins;
    research_.attach(network, settings_);
    if (report_.is_wanted()) research_.log().record_from(settings_);
    const Result result = planner_(network, Monitor(output_.quiet).watch(settings_));
    research_.write_log();
    const auto emit = [&] {
      output_.emit(terminal_report(network, result),
                   [&] { return result_to_json(network, result); });
    };
    report_.write(emit, network, result, research_.log());
    return has_plan(result) ? kAnswer : kNoAnswer;
  }

 private:
  Declare declare_flags_;
  Planner planner_;
  CaseFlags input_;
  SolveOptions settings_;
  ResearchFlags research_;
  OutputFlags output_;
  ReportFlag report_;
};

}  // namespace

std::unique_ptr<Command> solve_command() {
  return std::make_unique<PlanningCommand>(declare_solve_flags, solve);
}

std::unique_ptr<Command> reconfigure_command() {
  const auto declare_flags = [](Options& options, SolveOptions& settings) {
    declare_max_switching(options, settings);
    declare_search_flags(options, settings);
  };
  return std::make_unique<PlanningCommand>(declare_flags, reconfigure);
}

}  // namespace relight::cli
