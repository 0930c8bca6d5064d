#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "relight/network.hpp"
#include "relight/result.hpp"

namespace relight {

enum class Method { kTsifo, kMisocp, kGlobal };

struct SolveOptions {
  Method method = Method::kTsifo;
  bool polish = true;
  double gap = 1e-4;
  double time_limit = kNoLimit;  // Seconds.
  int threads = 0;               // 0: one for each core.
  std::uint64_t seed = 0;
  std::optional<int> max_switching;
  // Called from one thread at a time.
  std::function<void(const Progress&)> on_progress;
  // Polled from any thread; once true, the run returns its best valid plan.
  std::function<bool()> should_stop;
};

// Plans a restoration. Whatever plan it returns has passed the exact flow.
Result solve(const Network& network, const SolveOptions& options = {});

}  // namespace relight
