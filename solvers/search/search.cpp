#include "relight/search/search.hpp"

#include <algorithm>
#include <deque>
#include <utility>

#include "solvers/search/crew.hpp"
#include "solvers/search/worker.hpp"

namespace relight::search {
namespace {

using conic::kInfinity;

// Longer rounds waste less time in waiting; shorter ones keep the workers on the best nodes.
constexpr int kMaxNodesARound = 32;
// Over all waiting nodes, which keeps their warm starts to about 150 MB.
constexpr int kWarmStartVariables = 10'000'000;

// Runs in rounds: deal the best nodes out, let each worker do the same amount of work, and merge
// what they found in a fixed order.
class Search {
 public:
  Search(const Model& model, const Options& options, const Plugins& plugins)
      : options_(options),
        most_warm_starts_(kWarmStartVariables / (1 + static_cast<int>(model.variables().size()))),
        crew_(options.threads) {
    for (int thread = 0; thread < options.threads; ++thread) {
      workers_.emplace_back(model, options, plugins, thread);
    }
    summary_.incumbent = options.incumbent;
    waiting_.push({});
  }

  Summary run() {
    merge();
    workers_[0].probe_starts();
    merge();
    while (!ending()) {
      const std::int64_t quota = deal();
      crew_.run([&](int thread) { workers_[thread].run(quota, summary_.bound); });
      merge();
      if (options_.on_progress) options_.on_progress({summary_.nodes, objective(), summary_.bound});
    }
    summary_.ending = *ending();
    return std::move(summary_);
  }

 private:
  double objective() const {
    return summary_.incumbent ? summary_.incumbent->objective : kInfinity;
  }
  double cutoff() const { return cutoff_for(objective(), options_); }

  double open_bound() const {
    double bound = waiting_.bound();
    for (const Worker& worker : workers_) {
      if (worker.next()) bound = std::min(bound, worker.next()->bound);
    }
    return bound;
  }

  std::optional<Ending> ending() {
    if (unbounded_) return Ending::kUnbounded;
    if (summary_.bound >= cutoff())
      return summary_.incumbent ? Ending::kSolved : Ending::kInfeasible;
    stopped_ = stopped_ || (options_.should_stop && options_.should_stop());
    if (stopped_) return Ending::kStopped;
    if (open_bound() >= cutoff()) return Ending::kUnresolved;
    if (summary_.work >= options_.work_limit) return Ending::kWorkLimit;
    return std::nullopt;
  }

  // Returns each worker's quota of work.
  std::int64_t deal() {
    const int threads = options_.threads;
    const int each = threads == 1 ? 1 : std::clamp(waiting_.size() / threads, 1, kMaxNodesARound);
    for (int k = 0; k < each * threads && !waiting_.empty(); ++k) {
      // Back and forth, from the last worker, which is the least likely to be in a dive.
      const int seat = k % (2 * threads);
      workers_[seat < threads ? threads - 1 - seat : seat - threads].waiting().push(waiting_.pop());
    }
    return 1 + (each - 1) * (summary_.work / std::max<std::int64_t>(summary_.nodes, 1));
  }

  void merge() {
    summary_.work = 0;
    for (Worker& worker : workers_) {
      while (!worker.waiting().empty()) {
        Node node = worker.waiting().pop();
        if (waiting_.size() > most_warm_starts_) node.warm_start.reset();
        waiting_.push(std::move(node));
      }
      summary_.work += worker.evaluator().work();
      Ledger ledger = std::exchange(worker.evaluator().ledger(), {});
      for (Worker& other : workers_) {
        if (&other != &worker) other.evaluator().learn(kInfinity, ledger.observations);
      }
      enter(std::move(ledger));
    }
    const std::int64_t share = (options_.work_limit - summary_.work - 1) / options_.threads + 1;
    for (Worker& worker : workers_) {
      worker.evaluator().learn(objective(), {});
      worker.evaluator().allow_work_until(worker.evaluator().work() + share);
    }
    // Whatever was pruned or fixed away had a bound of at least the cutoff.
    summary_.bound = std::min({open_bound(), unresolved_bound_, cutoff()});
  }

  void enter(Ledger ledger) {
    if (ledger.incumbent && ledger.incumbent->objective < objective()) {
      summary_.incumbent = std::move(ledger.incumbent);
    }
    summary_.nodes += ledger.nodes;
    summary_.root_bound = ledger.root_bound.value_or(summary_.root_bound);
    if (summary_.lost.empty()) summary_.lost = std::move(ledger.lost);
    unresolved_bound_ = std::min(unresolved_bound_, ledger.unresolved_bound);
    unbounded_ = unbounded_ || ledger.unbounded;
    for (const NodeRecord& record : ledger.records) options_.on_node(record);
  }

  const Options& options_;
  int most_warm_starts_;
  std::deque<Worker> workers_;
  Crew crew_;
  OpenNodes waiting_;
  Summary summary_;
  double unresolved_bound_ = kInfinity;
  bool unbounded_ = false;
  bool stopped_ = false;
};

}  // namespace

Summary minimise(const Model& model, const Options& options, const Plugins& plugins) {
  if (options.threads < 1) throw InputError("a search needs at least one thread");
  return Search(model, options, plugins).run();
}

}  // namespace relight::search
