#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <list>
#include <mutex>
#include <optional>
#include <string>
#include <thread>

#include "relight/solve.hpp"

namespace relight::batch {

// Runs tasks, each on a thread of its own. Its owner decides how many at once.
class Pool {
 public:
  // Tasks also stop when the program is interrupted.
  explicit Pool(SolveOptions base);
  ~Pool() { stop(); }
  Pool(const Pool&) = delete;
  Pool& operator=(const Pool&) = delete;

  void start(std::string task);
  // Tasks that were started and are not yet collected.
  int busy() const { return static_cast<int>(slots_.size()); }
  // What run_task gave for some task, if one ends soon enough.
  std::optional<std::string> collect(std::chrono::milliseconds patience);
  void stop() { stopped_ = true; }

 private:
  struct Slot {
    std::optional<std::string> line;
    std::jthread thread;
  };

  std::atomic<bool> stopped_ = false;
  SolveOptions base_;
  std::mutex mutex_;  // For the slots' lines.
  std::condition_variable one_has_ended_;
  std::list<Slot> slots_;  // Last, so that the threads are joined before the rest goes.
};

}  // namespace relight::batch
