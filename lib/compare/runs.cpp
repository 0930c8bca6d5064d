#include "lib/compare/runs.hpp"

#include <algorithm>
#include <span>
#include <unordered_map>

#include "lib/batch/journal.hpp"
#include "lib/batch/key.hpp"
#include "lib/batch/saved_case.hpp"
#include "lib/batch/variant.hpp"
#include "lib/compare/permutation.hpp"
#include "lib/network/text.hpp"
#include "lib/tuning/batch.hpp"

namespace relight::compare {
namespace {

batch::JobSolver solver_for(std::span<const Contestant> contestants) {
  return [contestants](const Json& head, Network network, SolveOptions options) {
    const auto own =
        std::ranges::find(contestants, head.at("contestant").string(), &Contestant::name);
    if (own != contestants.end() && own->plugins) options.plugins = own->plugins;
    const CaseWords input = batch::apply_job(head, network, options);
    // A JSON number could not hold every seed.
    options.seed += static_cast<std::uint64_t>(head.at("seed_offset").number());
    return measure_run(network, std::move(options), input);
  };
}

// The runs of a contest, and which of them are done. Those of a trial come together, so that
// they meet the same load on the machine, and a contest that is cut short has whole pairs.
class Schedule {
 public:
  explicit Schedule(const Contest& contest) : contest_(contest) {
    const std::vector<std::string> entries = describe_entries();
    for (std::size_t index = 0; index < contest.cases.size(); ++index) {
      const std::uint64_t of_network = batch::network_fingerprint(contest.cases[index].network);
      auto entry = entries.begin();
      for (int repeat = 0; repeat < contest.seeds; ++repeat) {
        for (std::size_t c = 0; c < contest.contestants.size(); ++c) {
          std::string key = fmt::format("{:016x}", batch::fingerprint(*entry++, of_network));
          place_of_key_[key] = slots_.size();
          slots_.push_back({trials_.size(), c, std::move(key)});
        }
        trials_.push_back({index, repeat});
        trials_.back().runs.resize(contest.contestants.size());
      }
    }
  }

  std::size_t size() const { return slots_.size(); }
  std::size_t foreign_lines() const { return foreign_lines_; }
  std::vector<Trial> take_trials() { return std::move(trials_); }

  std::vector<std::size_t> pending() {
    std::vector<std::size_t> places;
    for (std::size_t place = 0; place < size(); ++place) {
      if (!run_at(place)) places.push_back(place);
    }
    return places;
  }

  // The folder, if there is one, gets the trial's network.
  std::string task(std::size_t place, const std::string& folder) {
    const Slot& slot = slots_[place];
    const Trial& trial = trials_[slot.trial];
    const Case& which = contest_.cases[trial.case_index];
    const std::uint64_t seed = contest_.base.seed + trial.repeat;
    if (!saved_ || saved_trial_ != slot.trial) {
      saved_.emplace(permuted(which.network, seed));
      saved_trial_ = slot.trial;
      if (!folder.empty()) saved_->save_in(folder);
    }

    const Contestant& contestant = contest_.contestants[slot.contestant];
    Json head = Json::object();
    head.add("job", fmt::format("{}; seed {}; {}", which.name, seed, contestant.name));
    head.add("key", slot.key).add("contestant", contestant.name).add("seed_offset", trial.repeat);
    head.add("faults", Json::array()).add("variant", contestant.variant);
    return batch::task_text(head.add("case_file", saved_->file), saved_->text);
  }

  // A line from before. A run that failed is tried again, since its cause may be mended.
  void recall(std::string_view text) {
    const Json line = Json::parse(text);
    line.at("contestant");  // A batch's lines have none, and its folder must stay its own.
    const auto found = place_of_key_.find(line.at("key").string());
    if (found == place_of_key_.end()) {
      ++foreign_lines_;
    } else if (std::optional<RunRecord>& run = run_at(found->second);
               !run && line.find("error") == nullptr) {
      run = read_run(line);
    }
  }

  const RunRecord& enter(const Json& line) {
    return run_at(place_of_key_.at(line.at("key").string())).emplace(read_run(line));
  }

 private:
  struct Slot {
    std::size_t trial = 0;
    std::size_t contestant = 0;
    std::string key;
  };

  // All that a key holds but the network, by seed and then contestant.
  std::vector<std::string> describe_entries() const {
    std::vector<std::string> entries;
    for (int repeat = 0; repeat < contest_.seeds; ++repeat) {
      for (const Contestant& contestant : contest_.contestants) {
        SolveOptions options = contest_.base;
        options.seed += repeat;
        if (contestant.plugins) options.plugins = contestant.plugins;
        entries.push_back(fmt::format("{}|{}|{}", Json(contestant.name).dump_line(),
                                      contestant.plugins_identity,
                                      batch::chosen_settings(contestant.variant, options)));
      }
    }
    return entries;
  }

  std::optional<RunRecord>& run_at(std::size_t place) {
    return trials_[slots_[place].trial].runs[slots_[place].contestant];
  }

  const Contest& contest_;
  std::vector<Trial> trials_;
  std::vector<Slot> slots_;
  std::unordered_map<std::string, std::size_t> place_of_key_;
  std::size_t foreign_lines_ = 0;
  std::optional<batch::SavedCase> saved_;  // Of the trial whose runs are being handed out.
  std::size_t saved_trial_ = 0;
};

// Runs that fought for cores would not be timed fairly.
void make_room_for_threads(const Contest& contest, batch::Workforce& workforce) {
  int widest = 1;
  for (const Contestant& contestant : contest.contestants)
    widest = std::max(widest, contest.options_of(contestant).threads);
  for (int& slots : workforce.slots) slots = std::max(slots / widest, 1);
}

std::string news_of(const Json& line, const RunRecord& run) {
  using tuning::batch::kMaxProgressText;
  const std::string name = printable(line.at("job").string(), kMaxProgressText);
  if (run.error)
    return fmt::format("{}: failed: {}", name, printable(cause_of(*run.error), kMaxProgressText));
  return fmt::format("{}: {}, {} nodes, {:.2f} s", name, run.search.ending, run.total_nodes,
                     run.total_seconds);
}

}  // namespace

std::vector<Trial> lead_runs(const Contest& contest, batch::Workforce& workforce,
                             const std::string& folder, const Tell& tell) {
  make_room_for_threads(contest, workforce);
  Schedule schedule(contest);
  std::optional<batch::Journal> journal;
  if (!folder.empty()) {
    journal.emplace(folder, [&](std::string_view line) {
      within("not a run of a comparison; delete the line, or use another folder",
             [&] { schedule.recall(line); });
    });
  }
  if (schedule.foreign_lines() > 0) {
    tell(fmt::format("The folder's {} runs of other cases, seeds or contestants are not counted.",
                     schedule.foreign_lines()));
  }
  const std::vector<std::size_t> pending = schedule.pending();
  std::size_t done = schedule.size() - pending.size();
  tell(fmt::format("{} runs were done before, and {} are left, to run {} at a time.", done,
                   pending.size(), workforce.at_once()));

  const auto task = [&](std::size_t k) { return schedule.task(pending[k], folder); };
  const auto record = [&](const std::string& text) {
    if (journal) journal->append(text);
    const Json line = Json::parse(text);
    tell(fmt::format("[{}/{}] {}", ++done, schedule.size(), news_of(line, schedule.enter(line))));
  };
  batch::lead(workforce, {pending.size(), task, record}, solver_for(contest.contestants),
              contest.base);
  return schedule.take_trials();
}

void assist_runs(const SolveOptions& base, const batch::Workforce& workforce) {
  batch::assist(workforce, solver_for({}), base);
}

}  // namespace relight::compare
