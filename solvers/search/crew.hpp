#pragma once

#include <barrier>
#include <exception>
#include <functional>
#include <thread>
#include <utility>
#include <vector>

namespace relight::search {

// Threads that run one job side by side, again and again. The caller's thread is member 0.
class Crew {
 public:
  explicit Crew(int members) : meeting_(members), errors_(members) {
    for (int member = 1; member < members; ++member) {
      threads_.emplace_back([this, member] {
        for (meeting_.arrive_and_wait(); job_ != nullptr; meeting_.arrive_and_wait()) work(member);
      });
    }
  }
  ~Crew() {
    job_ = nullptr;
    meeting_.arrive_and_wait();
  }
  Crew(const Crew&) = delete;
  Crew& operator=(const Crew&) = delete;

  // Returns when every member is done; then throws what the lowest of them threw.
  void run(const std::function<void(int member)>& job) {
    job_ = &job;
    meeting_.arrive_and_wait();
    work(0);
    for (std::exception_ptr& error : errors_) {
      if (error) std::rethrow_exception(std::exchange(error, nullptr));
    }
  }

 private:
  void work(int member) {
    try {
      (*job_)(member);
    } catch (...) {
      errors_[member] = std::current_exception();
    }
    meeting_.arrive_and_wait();
  }

  std::barrier<> meeting_;
  const std::function<void(int)>* job_ = nullptr;
  std::vector<std::exception_ptr> errors_;
  std::vector<std::jthread> threads_;  // Last, so that they are joined before the rest goes.
};

}  // namespace relight::search
