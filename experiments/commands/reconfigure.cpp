#include "relight/reconfigure.hpp"

#include "experiments/cli/command.hpp"
#include "experiments/cli/common_flags.hpp"
#include "experiments/cli/monitor.hpp"
#include "experiments/cli/report_flag.hpp"
#include "experiments/cli/research_flags.hpp"
#include "experiments/cli/solve_flags.hpp"
#include "lib/io/result_json.hpp"
#include "lib/report/terminal.hpp"

namespace relight::cli {
namespace {

class ReconfigureCommand final : public Command {
 public:
  void declare(Options& options) override {
    input_.declare(options);
    options.value("--max-switching", "N", settings_.max_switching,
                  "Open or close at most N branches");
    declare_search_flags(options, settings_);
    research_.declare(options);
    output_.declare(options);
    report_.declare(options);
  }

  ExitStatus run() override {
    const Network network = input_.read();
    settings_.plugins = plugins;
    research_.attach(network, settings_);
    const Result result = reconfigure(network, Monitor(output_.quiet).watch(settings_));
    research_.write_log();
    const auto emit = [&] {
      output_.emit(terminal_report(network, result), result_to_json(network, result));
    };
    report_.write(emit, network, result);
    return has_plan(result) ? kAnswer : kNoAnswer;
  }

 private:
  CaseFlags input_;
  SolveOptions settings_;
  ResearchFlags research_;
  OutputFlags output_;
  ReportFlag report_;
};

}  // namespace

std::unique_ptr<Command> reconfigure_command() { return std::make_unique<ReconfigureCommand>(); }

}  // namespace relight::cli
