#include "lib/compare/warnings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "lib/network/text.hpp"
#include "lib/problems/run/techniques.hpp"
#include "lib/tuning/batch.hpp"

namespace relight::compare {
namespace {

using tuning::batch::kMaxProgressText;

// The best solution and the least bound that any runs found for one problem.
class Claims {
 public:
  void add(std::optional<double> objective, std::optional<double> bound, const std::string& run) {
    if (objective && *objective > objective_.value) objective_ = {*objective, run};
    if (bound && *bound < bound_.value) bound_ = {*bound, run};
  }

  std::optional<std::string> conflict(double share) const {
    const double scale = std::max(std::abs(objective_.value), tuning::compare::kConflictFloor);
    if (objective_.run.empty() || objective_.value - bound_.value <= share * scale)
      return std::nullopt;
    return fmt::format(
        "{} found a solution worth {:.7g}, but {} claims that there is none{}", objective_.run,
        objective_.value, bound_.run,
        std::isfinite(bound_.value) ? fmt::format(" above {:.7g}", bound_.value) : "");
  }

 private:
  struct Claim {
    double value = 0;
    std::string run;
  };

  Claim objective_{-kNoLimit};
  Claim bound_{kNoLimit};
};

// A bound on the exact problem holds for every method's plans. A search's own holds for its model,
// which under feedback is known only once the linearisation has settled, and then only nearly.
std::optional<std::string> find_conflict(const Contest& contest, std::span<const Trial> seeds) {
  const Case& which = contest.cases[seeds[0].case_index];
  std::map<std::string, Claims> exact;
  std::map<std::string, Claims> fixed_models;
  std::map<std::string, Claims> moving_models;
  for (std::size_t c = 0; c < contest.contestants.size(); ++c) {
    const Contestant& contestant = contest.contestants[c];
    const bool moves = contest.options_of(contestant).strategy.switches.is_on(kFeedback, false);
    Claims& of_problem = exact[contest.problem_of(which, contestant)];
    Claims& of_model = (moves ? moving_models : fixed_models)[contest.model_of(which, contestant)];
    for (const Trial& trial : seeds) {
      const std::optional<RunRecord>& run = trial.runs[c];
      if (!run) continue;
      const std::string name = fmt::format("{} with the seed {}", in_quotes(contestant.name),
                                           contest.base.seed + trial.repeat);
      of_problem.add(run->plan_objective, run->exact_bound, name);
      // Such a run may have left a part dark, whose objective and bound its stages omit.
      if (!run->warnings.empty()) continue;
      const Stage& search = run->search;
      if (search.ending == "infeasible") {
        of_model.add({}, -kNoLimit, name);
      } else if (!moves || search.ending == "solved") {
        of_model.add(search.objective, search.bound, name);
      }
    }
  }
  for (const auto* group : {&exact, &fixed_models}) {
    for (const auto& [name, claims] : *group) {
      if (const auto conflict = claims.conflict(tuning::compare::kConflictShare))
        return *conflict + "; one of them is wrong";
    }
  }
  for (const auto& [name, claims] : moving_models) {
    if (const auto conflict = claims.conflict(tuning::compare::kLinearisedConflictShare)) {
      return *conflict +
             "; one of them is wrong, or they settled on different linearisations, which "
             "disabling feedback rules out";
    }
  }
  return std::nullopt;
}

void add_troubles(const std::string& name, std::size_t contestant, std::span<const Trial> trials,
                  std::vector<std::string>& warnings) {
  std::vector<std::string_view> errors;
  std::vector<std::string_view> warned;
  for (const Trial& trial : trials) {
    const std::optional<RunRecord>& run = trial.runs[contestant];
    if (run && run->error) errors.push_back(cause_of(*run->error));
    if (run && !run->warnings.empty()) warned.emplace_back(run->warnings[0]);
  }
  const auto add = [&](const char* verb, const std::vector<std::string_view>& messages) {
    if (messages.empty()) return;
    warnings.push_back(fmt::format("{} {} in {} of {} runs, first with: {}", in_quotes(name), verb,
                                   messages.size(), trials.size(),
                                   printable(messages[0], kMaxProgressText)));
  };
  add("failed", errors);
  add("warned", warned);
}

}  // namespace

std::vector<std::string> warnings_about(const Contest& contest, std::span<const Trial> trials) {
  std::vector<std::string> warnings;
  for (std::size_t c = 0; c < contest.contestants.size(); ++c)
    add_troubles(contest.contestants[c].name, c, trials, warnings);
  for (std::size_t k = 0; k < contest.cases.size(); ++k) {
    if (const auto conflict =
            find_conflict(contest, trials.subspan(k * contest.seeds, contest.seeds)))
      warnings.push_back(fmt::format("the optima of {} conflict: {}",
                                     in_quotes(contest.cases[k].name), *conflict));
  }
  std::set<std::string> releases;
  for (const Trial& trial : trials) {
    for (const std::optional<RunRecord>& run : trial.runs) {
      if (run) releases.insert(printable(run->release));
    }
  }
  if (releases.size() > 1) {
    warnings.push_back(fmt::format("the runs are of different releases ({}); use a new folder",
                                   fmt::join(releases, ", ")));
  }
  return warnings;
}

}  // namespace relight::compare
