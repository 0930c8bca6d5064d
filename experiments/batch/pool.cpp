#include "experiments/batch/pool.hpp"

#include <algorithm>

#include "experiments/batch/jobs.hpp"
#include "experiments/cli/monitor.hpp"

namespace relight::batch {

Pool::Pool(SolveOptions base) : base_(std::move(base)) {
  base_.should_stop = [this] { return stopped_ || cli::Monitor::interrupted(); };
}

void Pool::start(std::string task) {
  Slot& slot = slots_.emplace_back();
  slot.thread = std::jthread([this, &slot, own_task = std::move(task)] {
    std::string line = run_task(own_task, base_);
    const std::scoped_lock lock(mutex_);
    slot.line = std::move(line);
    one_has_ended_.notify_one();
  });
}

std::optional<std::string> Pool::collect(std::chrono::milliseconds patience) {
  auto ended = slots_.end();
  const auto find_ended = [&] {
    ended = std::ranges::find_if(slots_, [](const Slot& slot) { return slot.line.has_value(); });
    return ended != slots_.end();
  };
  if (std::unique_lock lock(mutex_); !one_has_ended_.wait_for(lock, patience, find_ended))
    return std::nullopt;
  std::optional<std::string> line = std::move(ended->line);
  slots_.erase(ended);
  return line;
}

}  // namespace relight::batch
