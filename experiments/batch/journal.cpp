#include "experiments/batch/journal.hpp"

#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <fstream>

#include "lib/io/text.hpp"

namespace relight::batch {
namespace {

std::optional<double> number_in(const Json& line, std::string_view key) {
  const Json* value = line.find(key);
  return value == nullptr || value->is_null() ? std::nullopt : std::optional(value->number());
}

Outcome outcome_from(const Json& line, const Job& job) {
  Outcome outcome{.job = &job,
                  .status = line.at("status").string(),
                  .objective = number_in(line, "objective"),
                  .gap = number_in(line, "gap"),
                  .restored_kw = number_in(line, "restored_kw"),
                  .rated_kw = number_in(line, "rated_kw").value_or(0),
                  .seconds = line.at("seconds").number()};
  if (const Json* error = line.find("error")) outcome.error = error->string();
  if (const Json* stages = line.find("stages")) {
    for (const Json& stage : stages->items()) outcome.nodes += stage.at("nodes").number();
  }
  return outcome;
}

// What a kill leaves of a line is its beginning, or after a power cut perhaps zeros.
bool is_cut_short(std::string_view text) {
  constexpr std::string_view kStart = R"({"job": )";
  text = text.substr(0, text.find('\0'));
  if (!text.starts_with(kStart)) return kStart.starts_with(text);
  try {
    Json::parse(text);
    return false;
  } catch (const InputError&) {
    return true;
  }
}

}  // namespace

Journal::Journal(std::string path, std::span<const Job> jobs)
    : path_(std::move(path)),
      jobs_(jobs),
      outcomes_(jobs.size()),
      file_(std::fopen(path_.c_str(), "abe"), std::fclose) {
  if (!file_) refuse("{}: cannot write: {}", path_, std::strerror(errno));
  // Some cluster file systems have no locks; a run goes ahead there.
  if (flock(fileno(file_.get()), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
    refuse("{}: another batch is writing it", path_);
  for (std::size_t place = 0; place < jobs.size(); ++place) place_of_key_[jobs[place].key] = place;
  read_lines();
}

void Journal::read_lines() {
  std::ifstream in(path_, std::ios::binary);
  if (!in) refuse("{}: cannot read: {}", path_, std::strerror(errno));
  off_t whole_bytes = 0;
  std::string text;
  for (int number = 1; std::getline(in, text); ++number) {
    const bool has_end = !in.eof();
    if (!has_end && is_cut_short(text)) {
      if (ftruncate(fileno(file_.get()), whole_bytes) != 0)
        refuse("{}: cannot write: {}", path_, std::strerror(errno));
      return;
    }
    if (text.find('\0') != std::string::npos)
      refuse("{}: line {}: this is not UTF-8 text", path_, number);
    if (!trimmed(text).empty())
      within(fmt::format("{}: line {}", path_, number), [&] { enter(Json::parse(text)); });
    if (!has_end) write("\n");
    whole_bytes += std::ssize(text) + 1;
  }
}

const Outcome& Journal::enter(const Json& line) {
  const auto found = place_of_key_.find(line.at("key").string());
  if (found == place_of_key_.end()) {
    refuse("the job {} is of another batch, or its case or options have changed; use a new folder",
           in_quotes(line.at("job").string()));
  }
  std::optional<Outcome>& outcome = outcomes_[found->second];
  if (!outcome) outcome = outcome_from(line, jobs_[found->second]);
  return *outcome;
}

void Journal::write(std::string_view text) {
  if (std::fwrite(text.data(), text.size(), 1, file_.get()) != 1 || std::fflush(file_.get()) != 0 ||
      fdatasync(fileno(file_.get())) != 0) {
    refuse("{}: cannot write: {}", path_, std::strerror(errno));
  }
}

const Outcome& Journal::append(const std::string& line) {
  write(line + '\n');
  return enter(Json::parse(line));
}

std::vector<const Job*> Journal::pending() const {
  std::vector<const Job*> jobs;
  for (std::size_t place = 0; place < jobs_.size(); ++place) {
    if (!outcomes_[place]) jobs.push_back(&jobs_[place]);
  }
  return jobs;
}

std::vector<Outcome> Journal::outcomes() const {
  std::vector<Outcome> done;
  for (const std::optional<Outcome>& outcome : outcomes_) {
    if (outcome) done.push_back(*outcome);
  }
  return done;
}

}  // namespace relight::batch
