#include "lib/compare/compare.hpp"

#include <cstdio>
#include <utility>

#include "experiments/batch/mpi.hpp"
#include "experiments/cli/command.hpp"
#include "experiments/cli/common_flags.hpp"
#include "experiments/cli/contestant_flags.hpp"
#include "experiments/cli/monitor.hpp"
#include "experiments/cli/report_flag.hpp"
#include "experiments/cli/solve_flags.hpp"
#include "lib/network/text.hpp"
#include "lib/problems/run/settings.hpp"

namespace relight::cli {
namespace {

class CompareCommand final : public Command {
 public:
  void declare(Options& options) override {
    options.argument("CASE", sources_, "Files, built-in cases or sets of cases");
    declare_reading_flags(options, read_options_);
    contestants_.declare(options);
    options.value(
        "--seeds", "N", contest_.seeds,
        fmt::format("Permutations of each case, from --seed on (default {})", contest_.seeds));
    declare_pure(options, contest_.base);
    declare_method_flags(options, contest_.base);
    options.value("-o,--output", "DIR", folder_, "A folder for the page, and to resume from");
    output_.declare(options);
    report_.declare(options);
  }

  ExitStatus run() override {
    SolveOptions& base = contest_.base;
    base.plugins = plugins;
    base.should_stop = Monitor::interrupted;
    contestants_.enter(contest_);
    checked(base);
    batch::Workforce workforce(std::exchange(base.threads, 1), batch::join_ranks());
    if (workforce.leads()) return lead(workforce);
    const Monitor monitor(/*quiet=*/true);
    compare::assist_runs(base, workforce);
    return kAnswer;
  }

 private:
  ExitStatus lead(batch::Workforce& workforce) {
    for (const std::string& source : sources_) contest_.add_cases(source, read_options_);
    for (const compare::Case& which : contest_.cases) show_notes(which.network);
    const auto tell = [this](const std::string& news) {
      if (!output_.quiet) std::fprintf(stderr, "%s\n", news.c_str());
    };
    const Monitor monitor(/*quiet=*/true);
    compare::Comparison comparison = run_contest(contest_, workforce, folder_, tell);
    if (!folder_.empty()) {
      comparison.text +=
          fmt::format("\n{}See {}/index.html\n",
                      Monitor::interrupted() ? "The same command does the rest. " : "", folder_);
    }
    report_.write_page([&] { output_.emit(comparison.text, [&] { return comparison.json; }); },
                       [&] { return comparison.html; });
    return comparison.is_complete_and_sound ? kAnswer : kNoAnswer;
  }

  std::vector<std::string> sources_;
  ReadOptions read_options_;
  ContestantFlags contestants_;
  compare::Contest contest_;
  std::string folder_;
  OutputFlags output_;
  ReportFlag report_;
};

}  // namespace

std::unique_ptr<Command> compare_command() { return std::make_unique<CompareCommand>(); }

}  // namespace relight::cli
