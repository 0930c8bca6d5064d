#include "experiments/cli/command.hpp"
#include "experiments/cli/common_flags.hpp"
#include "experiments/cli/report_flag.hpp"
#include "lib/io/result_json.hpp"
#include "lib/report/terminal.hpp"

namespace relight::cli {
namespace {

class FlowCommand final : public Command {
 public:
  void declare(Options& options) override {
    input_.declare(options);
    options.value("--plan", "FILE", plan_path_,
                  "A plan or result file (default: the normal state, every load served)");
    output_.declare(options);
    report_.declare(options);
  }

  ExitStatus run() override {
    const Network network = input_.read();
    const Plan plan = plan_path_.empty() ? normal_plan(network) : read_plan(plan_path_, network);
    const State state = flow(network, plan);
    const auto emit = [&] {
      output_.emit(terminal_report(network, plan, state),
                   [&] { return flow_to_json(network, plan, state); });
    };
    report_.write(emit, network, plan, state);
    return state.valid ? kAnswer : kNoAnswer;
  }

 private:
  CaseFlags input_;
  std::string plan_path_;
  OutputFlags output_;
  ReportFlag report_;
};

}  // namespace

std::unique_ptr<Command> flow_command() { return std::make_unique<FlowCommand>(); }

}  // namespace relight::cli
