#include "lib/studies/verify.hpp"

#include <fmt/format.h>

#include "experiments/cli/command.hpp"
#include "experiments/cli/common_flags.hpp"
#include "lib/network/text.hpp"
#include "lib/report/terminal_table.hpp"
#include "lib/tuning/verification.hpp"

namespace relight::cli {
namespace {

std::string verification_text(const std::string& path, const Verification& verification) {
  std::string text =
      verification.failures.empty()
          ? fmt::format("{}: all {} claims that were checked hold\n", path, verification.checked)
          : fmt::format("{}: {} of {} claims failed\n", path, verification.failures.size(),
                        verification.checked);
  TerminalTable table({"claim", "in the file", "recomputed"});
  for (const auto& [claim, stated, found] : verification.failures)
    table.add({claim, stated, found});
  text += table.section("Failed", relight::tuning::verification::kMaxShownFailures) + '\n';
  for (const std::string& note : verification.notes) text += note + '\n';
  if (verification.unchecked.empty()) return text;
  return text + fmt::format("Not checked: {}.\n", fmt::join(verification.unchecked, ", "));
}

class VerifyCommand final : public Command {
 public:
  void declare(Options& options) override {
    options.argument("RESULT", path_,
                     "A result file, or the results.jsonl of a batch or comparison");
    input_.declare(options, /*case_is_required=*/false);
    output_.declare(options);
  }

  ExitStatus run() override {
    if (input_.source.empty() && (input_.changes_case() || input_.read_options.topology))
      refuse("the flags for a case apply to CASE; a result's own case is taken as it is");
    if (std::error_code ignored; std::filesystem::equivalent(path_, output_.json_path, ignored))
      refuse("{}: the output would replace the result; give --json another name", path_);
    SuppliedCase supplied;
    if (!input_.source.empty()) {
      supplied = [&](Reading reading) {
        return read_case(input_.source, input_.read_options, reading);
      };
    }
    const Verification verification = verify_file(path_, supplied);
    output_.emit(verification_text(path_, verification),
                 [&] { return verification_to_json(verification); });
    return verification.failures.empty() ? kAnswer : kNoAnswer;
  }

 private:
  std::string path_;
  CaseFlags input_;
  OutputFlags output_;
};

}  // namespace

std::unique_ptr<Command> verify_command() { return std::make_unique<VerifyCommand>(); }

}  // namespace relight::cli
