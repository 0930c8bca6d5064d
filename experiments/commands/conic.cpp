#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>

#include "experiments/cli/command.hpp"
#include "experiments/cli/common_flags.hpp"
#include "experiments/cli/monitor.hpp"
#include "experiments/cli/solve_flags.hpp"
#include "experiments/tuning.hpp"
#include "lib/io/result_json.hpp"
#include "lib/problems/run/settings.hpp"
#include "lib/problems/run/techniques.hpp"
#include "relight/conic/files.hpp"
#include "relight/search/mixed_integer.hpp"

namespace relight::cli {
namespace {

// minimise_mixed_integer adds these to the plug-ins.
constexpr std::array kIntegerTechniques{"activity", "rounding-cuts", "cover-cuts",
                                        "submodular-cuts"};

// Its figures are of the minimisation.
struct ConicAnswer {
  Status status = Status::kUnknown;
  const char* ending = "";
  double objective = conic::kInfinity;
  double bound = -conic::kInfinity;
  std::vector<double> x;
  const char* effort_name = "";
  std::int64_t effort = 0;
};

std::pair<Status, const char*> describe(conic::Status status) {
  switch (status) {
    case conic::Status::kOptimal:
      return {Status::kOptimal, "solved"};
    case conic::Status::kNearlyOptimal:
      return {Status::kFeasible, "stalled short of the tolerance"};
    case conic::Status::kInfeasible:
      return {Status::kInfeasible, "shown by a certificate, exact but for rounding"};
    case conic::Status::kUnbounded:
      return {Status::kUnbounded, "shown by a ray, exact but for rounding"};
    case conic::Status::kInterrupted:
      return {Status::kUnknown, "stopped early"};
    case conic::Status::kIterationLimit:
      return {Status::kUnknown, "iteration limit"};
    default:
      return {Status::kUnknown, "numerical failure"};
  }
}

std::pair<Status, const char*> describe(const search::Summary& summary) {
  const Status open = summary.incumbent ? Status::kFeasible : Status::kUnknown;
  switch (summary.ending) {
    case search::Ending::kSolved:
      return {Status::kOptimal, "solved"};
    case search::Ending::kInfeasible:
      return {Status::kInfeasible, "no node is left"};
    case search::Ending::kUnbounded:
      return {Status::kUnbounded, "it has a solution, and a ray of descent"};
    case search::Ending::kUnresolved:
      if (std::isinf(summary.bound))
        return {Status::kUnknown, "no bound was found, so it may be unbounded"};
      return {open, "some nodes failed numerically"};
    default:
      return {open, "stopped early"};
  }
}

class ConicCommand final : public Command {
 public:
  void declare(Options& options) override {
    options.argument("FILE", path_, "A problem in Conic Benchmark Format, plain or gzipped");
    options.value("--tolerance", "TOL", continuous_.tolerance,
                  "Of a continuous problem's residuals and gap (default 1e-8)");
    options.choice("--back-end", continuous_.back_end,
                   {{"automatic", conic::BackEnd::kAutomatic},
                    {"flat", conic::BackEnd::kFlat},
                    {"supernodal", conic::BackEnd::kSupernodal},
                    {"cholmod", conic::BackEnd::kCholmod}},
                   "How a continuous problem's linear systems are factored");
    settings_.strategy.branching = "reliability";
    declare_unbudgeted_search_flags(options, settings_);
    output_.declare(options);
  }

  ExitStatus run() override {
    check_switches();
    model_ = conic::read_cbf(path_);
    start_ = std::chrono::steady_clock::now();
    const ConicAnswer answer = integers() > 0 ? solve_mixed_integer() : solve_continuous();
    emit(answer);
    return is_solution(answer.status) ? kAnswer : kNoAnswer;
  }

 private:
  static bool is_solution(Status status) {
    return status == Status::kOptimal || status == Status::kFeasible;
  }
  void check_switches() const {
    const std::vector<Technique> known = list_techniques(*plugins);
    const search::Switches& switches = settings_.strategy.switches;
    for (const auto* names : {&switches.enabled, &switches.disabled}) {
      for (const std::string& name : *names) {
        if (name == "all" || std::ranges::count(kIntegerTechniques, name) > 0) continue;
        if (std::ranges::count(known, name, &Technique::name) > 0) continue;
        throw InputError(fmt::format("there is no technique named \"{}\": see relight list", name));
      }
    }
  }
  std::int64_t integers() const {
    return std::ranges::count_if(model_.problem.variables, &conic::Variable::integer);
  }
  double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }
  bool must_stop() const { return Monitor::interrupted() || seconds() >= settings_.time_limit; }
  std::optional<double> in_file_sense(double value) const {
    if (!std::isfinite(value)) return std::nullopt;
    return (model_.maximise ? -value : value) + 0.0;
  }

  ConicAnswer solve_continuous() {
    const Monitor monitor(true);
    continuous_.should_stop = [this] { return must_stop(); };
    conic::Solver solver;
    const conic::Solution& solution = solver.solve(model_.problem, continuous_);
    const auto [status, ending] = describe(solution.status);
    ConicAnswer answer{status, ending,       conic::kInfinity,   solution.bound,
                       {},     "iterations", solution.iterations};
    if (is_solution(status)) {
      answer.objective = solution.objective;
      answer.x = solution.x;
    }
    return answer;
  }

  ConicAnswer solve_mixed_integer() const {
    Monitor monitor(output_.quiet);
    search::Options options{.strategy = settings_.strategy,
                            .gap = settings_.gap,
                            .threads = settings_.threads > 0 ? settings_.threads : usable_cores(),
                            .seed = settings_.seed};
    options.should_stop = [this] { return must_stop(); };
    options.on_progress = [&](const search::Snapshot& now) {
      monitor.show(
          {"search", seconds(), now.nodes, in_file_sense(now.objective), in_file_sense(now.bound)});
    };
    const search::Summary summary =
        search::minimise_mixed_integer(model_.problem, options, *plugins);
    const auto [status, ending] = describe(summary);
    const search::Incumbent best =
        is_solution(status) ? *summary.incumbent : search::Incumbent{conic::kInfinity};
    return {status, ending, best.objective, summary.bound, best.x, "nodes", summary.nodes};
  }

  void emit(const ConicAnswer& answer) const {
    const double elapsed = seconds();
    const std::optional<double> objective = in_file_sense(answer.objective);
    const std::optional<double> bound = in_file_sense(std::min(answer.bound, answer.objective));
    std::optional<double> gap;
    if (objective && bound) {
      gap = std::abs(*objective - *bound) /
            std::max(std::abs(*objective), tuning::conic::kObjectiveFloor);
    }

    const conic::Problem& problem = model_.problem;
    std::string report = fmt::format(
        "problem    {}; variables {} ({} integer), rows {}, cones {}\nstatus     {}: {}\n",
        model_.maximise ? "maximise" : "minimise", problem.variables.size(), integers(),
        problem.rows.size(), problem.cones.size(), to_string(answer.status), answer.ending);
    if (objective) report += fmt::format("objective  {:.10g}\n", *objective);
    if (bound) report += fmt::format("bound      {:.10g}\n", *bound);
    if (gap) report += fmt::format("gap        {:.1e}\n", *gap);
    report += fmt::format("{:<10} {} in {:.3f} s\n", answer.effort_name, answer.effort, elapsed);

    Json json = result_summary(answer.status, objective, bound, gap, elapsed);
    json.add("ending", answer.ending).add(answer.effort_name, answer.effort);
    Json x = Json::array();
    for (const double value : answer.x) x.push(value);
    if (objective) json.add("x", std::move(x));
    output_.emit(report, [&] { return json; });
  }

  std::string path_;
  conic::Options continuous_;
  SolveOptions settings_;
  OutputFlags output_;
  conic::Model model_;
  std::chrono::steady_clock::time_point start_;
};

}  // namespace

std::unique_ptr<Command> conic_command() { return std::make_unique<ConicCommand>(); }

}  // namespace relight::cli
