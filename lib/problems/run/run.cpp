#include "lib/problems/run/run.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "lib/problems/run/settings.hpp"
#include "lib/tuning/restoration.hpp"

namespace relight {
namespace {

std::optional<double> if_finite(double value) {
  return std::isfinite(value) ? std::optional(value + 0.0) : std::nullopt;  // + 0.0: never −0.
}

std::optional<double> sum_of(std::optional<double> a, std::optional<double> b) {
  return a && b ? std::optional(*a + *b) : std::nullopt;
}

void count_effort_in(std::vector<Stage>& stages, const Stage& abandoned) {
  auto total = std::ranges::find(stages, abandoned.name, &Stage::name);
  if (total == stages.end())
    total = stages.insert(total, {.name = abandoned.name, .ending = abandoned.ending});
  add_effort(*total, abandoned);
  total->seconds += abandoned.seconds;
  if (is_closed(*total) && !is_closed(abandoned)) total->ending = abandoned.ending;
}

}  // namespace

std::optional<double> relative_gap(std::optional<double> objective, std::optional<double> bound) {
  if (!objective || !bound) return std::nullopt;
  if (*bound == *objective) return 0;
  const double gap = std::abs((*bound - *objective) / *objective);
  return gap < tuning::restoration::kWidestReportedGap ? std::optional(gap) : std::nullopt;
}

bool is_closed(const Stage& stage) {
  return stage.ending == "solved" || stage.ending == "infeasible";
}

void add_effort(Stage& total, const Stage& part) {
  total.nodes += part.nodes;
  total.probes += part.probes;
  total.work += part.work;
}

Run::Run(SolveOptions options, Task task)
    : options_(in_effect(checked(std::move(options)), task)), deadline_(options_.time_limit) {}

double Run::seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

bool Run::should_stop() const {
  if (!interrupted_ && options_.should_stop && options_.should_stop()) interrupted_ = true;
  return interrupted_ || (deadline_ < kNoLimit && seconds() >= deadline_);
}

std::string Run::reason_for_stop() const { return interrupted_ ? "interrupted" : "time limit"; }

Run::TimeShare::TimeShare(Run& run, double share, double needed_after)
    : run_(run), outer_deadline_(run.deadline_) {
  const double now = run.seconds();
  if (now < outer_deadline_ && outer_deadline_ < kNoLimit)
    run.deadline_ = std::max(now + share * (outer_deadline_ - now), outer_deadline_ - needed_after);
}

std::int64_t Run::work(double core_seconds) const {
  return std::llround(std::min(1e9 * core_seconds * options_.effort, 1e18));
}

std::int64_t Run::work_unless_timed(double core_seconds) const {
  return search_work(options_.time_limit < kNoLimit ? kNoLimit : core_seconds);
}

search::Options Run::search_options(const std::string& stage, double sign) {
  search::Options settings{.strategy = options_.strategy,
                           .gap = options_.gap,
                           .threads = options_.threads,
                           .seed = options_.seed};
  settings.should_stop = stop_check();
  settings.on_progress = [this, stage, sign](const search::Snapshot& now) {
    report(stage, now.nodes, if_finite(sign * now.objective), if_finite(sign * now.bound));
  };
  const std::string name = fmt::format("{}-{}", stage, ++searches_[stage]);
  if (options_.on_node) settings.on_node = std::bind_front(std::cref(options_.on_node), name);
  if (options_.on_relaxation) {
    settings.on_relaxation = std::bind_front(std::cref(options_.on_relaxation), name);
  }
  return settings;
}

Stage Run::describe(const std::string& name, const search::Summary& summary, double sign,
                    double began) {
  constexpr std::array kEndings{"solved", "infeasible", "unbounded", "unresolved", "work budget"};
  Stage stage{.name = name,
              .bound = if_finite(sign * summary.bound),
              .nodes = summary.nodes,
              .seconds = seconds() - began};
  if (summary.incumbent) stage.objective = if_finite(sign * summary.incumbent->objective);
  stage.work = summary.work;
  stage.probes = summary.probes;
  stage.gap = relative_gap(stage.objective, stage.bound);
  stage.ending = summary.ending == search::Ending::kStopped
                     ? reason_for_stop()
                     : kEndings[static_cast<int>(summary.ending)];
  if (!summary.lost.empty()) {
    stage.ending += "; " + summary.lost;
    report_lost_debug_plan(name, summary.culprit);
  }
  return stage;
}

void Run::report(const std::string& stage, std::int64_t nodes, std::optional<double> objective,
                 std::optional<double> bound) {
  const Progress now{stage, seconds(), nodes, objective, bound};
  if (options_.on_progress) options_.on_progress(now);
  // A bound creeps up at every node, so it is kept only at times that grow geometrically.
  if (history_.empty() || history_.back().stage != stage ||
      history_.back().objective != objective ||
      (history_.back().bound != bound &&
       now.seconds > tuning::restoration::kHistorySpacing * history_.back().seconds)) {
    history_.push_back(now);
  }
}

void Run::warn(std::string warning) {
  if (std::ranges::count(warnings_, warning) == 0) warnings_.push_back(std::move(warning));
}

void Run::withdraw_proofs(const std::string& reason) {
  has_withdrawn_proofs_ = true;
  warn(reason + ", so no bound or optimum is claimed");
}

void Run::report_lost_debug_plan(const std::string& stage, const std::string& culprit) {
  withdraw_proofs(fmt::format("{}: {} cuts off the debug plan", stage, culprit));
}

void Run::add(const Stage& stage) {
  history_.push_back({stage.name, seconds(), stage.nodes, stage.objective, stage.bound});
  const auto total = std::ranges::find(stages_, stage.name, &Stage::name);
  if (total == stages_.end()) return stages_.push_back(stage);
  total->objective = sum_of(total->objective, stage.objective);
  total->bound = sum_of(total->bound, stage.bound);
  total->gap = relative_gap(total->objective, total->bound);
  add_effort(*total, stage);
  total->rounds = std::max(total->rounds, stage.rounds);
  total->seconds += stage.seconds;
  if (total->ending == "solved") total->ending = stage.ending;
}

void Run::finish(Result& result, double absolute_gap) const {
  if (has_withdrawn_proofs_) {
    result.bound.reset();
    if (result.status == Status::kInfeasible) result.status = Status::kUnknown;
  }
  result.gap = relative_gap(result.objective, result.bound);
  if (result.objective && result.bound &&
      std::abs(*result.bound - *result.objective) <=
          std::max(absolute_gap, options_.gap * std::abs(*result.objective))) {
    result.status = Status::kOptimal;
  }
  result.stages = stages_;
  for (const Stage& stage : abandoned_) count_effort_in(result.stages, stage);
  result.history = history_;
  result.options = settings_of(options_);
  result.warnings = warnings_;
  result.seconds = seconds();
}

}  // namespace relight
