#include "relight/tightness.hpp"

#include <algorithm>

#include "experiments/cli/command.hpp"
#include "experiments/cli/common_flags.hpp"
#include "experiments/cli/monitor.hpp"
#include "experiments/cli/report_flag.hpp"
#include "experiments/cli/solve_flags.hpp"
#include "lib/io/files.hpp"
#include "lib/report/comparison_output.hpp"
#include "lib/report/tightness_output.hpp"

namespace relight::cli {
namespace {

class TightnessCommand final : public Command {
 public:
  void declare(Options& options) override {
    input_.declare(options);
    options.value(
        "--formulation", "NAME", formulations_,
        "A formulation of `relight list` (default soc); repeat it to set several side by side");
    declare_method_flags(options, settings_);
    options.output("--csv", csv_path_, "Write the figures as CSV");
    output_.declare(options);
    report_.declare(options);
  }

  ExitStatus run() override {
    const Network network = input_.read();
    settings_.plugins = plugins;
    return formulations_.size() > 1 ? compare(network) : measure(network);
  }

 private:
  ExitStatus measure(const Network& network) {
    if (!formulations_.empty()) settings_.formulation = formulations_[0];
    const Tightness study = tightness(network, Monitor(output_.quiet).watch(settings_));
    if (!csv_path_.empty()) write_file(csv_path_, tightness_csv(network, study));
    const auto emit = [&] {
      output_.emit(csv_path_ == "-" ? "" : tightness_table(network, study),
                   [&] { return tightness_json(network, study); });
    };
    report_.write(emit, network, study);
    return study.cones ? kAnswer : kNoAnswer;
  }

  ExitStatus compare(const Network& network) {
    const FormulationComparison comparison =
        compare_formulations(network, formulations_, Monitor(output_.quiet).watch(settings_));
    if (!csv_path_.empty()) write_file(csv_path_, comparison_csv(comparison));
    const auto emit = [&] {
      output_.emit(csv_path_ == "-" ? "" : comparison_table(network, comparison),
                   [&] { return comparison_json(network, comparison); });
    };
    report_.write(emit, network, comparison);
    const auto is_solved = [](const auto& row) { return row.search.objective.has_value(); };
    return std::ranges::any_of(comparison.rows, is_solved) ? kAnswer : kNoAnswer;
  }

  CaseFlags input_;
  std::vector<std::string> formulations_;
  SolveOptions settings_;
  std::string csv_path_;
  OutputFlags output_;
  ReportFlag report_;
};

}  // namespace

std::unique_ptr<Command> tightness_command() { return std::make_unique<TightnessCommand>(); }

}  // namespace relight::cli
