#include "relight/conic/solver.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "solvers/conic/certificate.hpp"
#include "solvers/conic/interior_point.hpp"
#include "solvers/conic/presolve.hpp"
#include "solvers/conic/progress.hpp"
#include "solvers/conic/reformulation.hpp"
#include "solvers/conic/tune.hpp"

namespace relight::conic {

namespace {

// A certificate that leans on an infinite bound, or a ray, may be this inexact.
constexpr double kCertificateTolerance = 1e-8;
// Shares of the size of its terms: taken off a bound, and asked of a proof of infeasibility.
constexpr double kRoundingMargin = 1e-14;
constexpr double kProofMargin = 1e-12;
constexpr int kStalledIterations = 8;

double loose_tolerance(double tolerance) { return std::max(1e-5, 10 * tolerance); }

}  // namespace

struct Solver::Workspace {
  void solve();
  Status iterate();
  Status seek_start_of_ray();
  std::optional<Status> conclude(const Progress& progress);
  void reset_solution();
  void load(const Point& point, double factor);
  Lagrangian::Minimum complete_duals(double cost_weight);
  void report(const Point& point, bool converged);
  bool proves_infeasible();
  bool proves_unbounded(const Point& point);

  const Problem* problem = nullptr;
  const Options* options = nullptr;
  const StandardForm* form = nullptr;
  Presolve presolve;
  Reformulation reformulation;
  InteriorPoint method;
  ProgressMeter meter;
  Lagrangian lagrangian;
  Point best;
  std::vector<double> scales;  // The natural size of each variable.
  std::vector<double> ray;
  Solution solution;
};

// Zero duals, and the point of the presolved box nearest to zero.
void Solver::Workspace::reset_solution() {
  solution.row_duals.assign(problem->rows.size(), 0);
  solution.cone_duals.assign(problem->cone_rows.size(), 0);
  solution.reduced_costs.assign(problem->variables.size(), 0);
  solution.x.clear();
  for (const Presolve::Column& column : presolve.columns()) {
    solution.x.push_back(std::min(std::max(0.0, column.box.lower), column.box.upper));
  }
}

void Solver::Workspace::load(const Point& point, double factor) {
  reset_solution();
  reformulation.recover_duals(*problem, point.z, factor, solution);
  project_duals(*problem, solution);
}

Lagrangian::Minimum Solver::Workspace::complete_duals(double cost_weight) {
  lagrangian.set_reduced_costs(*problem, cost_weight, solution);
  presolve.restore_duals(*problem, solution);
  lagrangian.set_reduced_costs(*problem, cost_weight, solution);
  solution.work += 6LL * (problem->rows.nonzeros() + problem->cone_rows.nonzeros()) +
                   20 * std::ssize(problem->variables);
  return lagrangian.minimise(*problem, cost_weight, solution, scales);
}

void Solver::Workspace::report(const Point& point, bool converged) {
  load(point, 1 / (point.tau * form->cost_scale));
  reformulation.recover_primal(point.x, 1 / point.tau, solution.x);
  solution.objective = problem->offset;
  for (std::size_t j = 0; j < solution.x.size(); ++j) {
    solution.objective += problem->variables[j].cost * solution.x[j];
  }
  const Lagrangian::Minimum minimum = complete_duals(1);
  const double bound = minimum.value - kRoundingMargin * minimum.magnitude;
  solution.bound = (minimum.loose == 0 || converged) && std::isfinite(bound) ? bound : -kInfinity;
}

bool Solver::Workspace::proves_infeasible() {
  const Lagrangian::Minimum minimum = complete_duals(0);
  if (!(minimum.value > kProofMargin * minimum.magnitude &&
        minimum.loose <= kCertificateTolerance * minimum.value)) {
    return false;
  }
  solution.objective = solution.bound = kInfinity;
  return true;
}

bool Solver::Workspace::proves_unbounded(const Point& point) {
  reset_solution();
  std::fill(solution.x.begin(), solution.x.end(), 0);
  reformulation.recover_primal(point.x, -1 / dot(form->c, point.x), solution.x);
  solution.objective = solution.bound = -kInfinity;
  return ray_violation(*problem, solution.x, scales) <= 100 * kCertificateTolerance;
}

// The meter only suggests a certificate or a cutoff: each is checked on the problem as given.
std::optional<Status> Solver::Workspace::conclude(const Progress& progress) {
  const Point& point = method.point();
  if (progress.infeasibility_error <= kCertificateTolerance) {
    load(point, 1 / max_norm(point.z));
    if (proves_infeasible()) return Status::kInfeasible;
  }
  if (progress.error <= options->tolerance) {
    report(point, true);
    return Status::kOptimal;
  }
  if (progress.bound >= options->cutoff) {
    report(point, false);
    if (solution.bound >= options->cutoff) return Status::kCutOff;
  }
  if (progress.ray_error <= 10 * kCertificateTolerance && proves_unbounded(point)) {
    return Status::kUnbounded;
  }
  return std::nullopt;
}

Status Solver::Workspace::iterate() {
  bool healthy = method.start(*form, *options);
  meter.reset(*form);
  best = method.point();
  double best_error = kInfinity;
  int best_iteration = solution.iterations;
  Status status = Status::kNumericalFailure;
  for (; healthy; ++solution.iterations) {
    const Progress progress = meter.measure(method.point(), method.residuals());
    if (const std::optional<Status> conclusion = conclude(progress)) return *conclusion;
    if (progress.error < best_error) {
      best = method.point();
      best_error = progress.error;
      best_iteration = solution.iterations;
    }
    if (solution.iterations >= options->max_iterations) {
      status = Status::kIterationLimit;
      break;
    }
    if (options->should_stop && options->should_stop()) {
      status = Status::kInterrupted;
      break;
    }
    const bool stalled = best_error <= loose_tolerance(options->tolerance) &&
                         solution.iterations >= best_iteration + kStalledIterations;
    healthy = !stalled && method.step();
  }
  const bool nearly = !healthy && best_error <= loose_tolerance(options->tolerance);
  report(best, nearly);
  if (nearly) return Status::kNearlyOptimal;
  return solution.bound >= options->cutoff ? Status::kCutOff : status;
}

// A ray shows unboundedness only if some point is feasible.
Status Solver::Workspace::seek_start_of_ray() {
  ray = solution.x;
  solution.work += method.work();
  reformulation.drop_costs();
  const Status status = iterate();
  if (status == Status::kInfeasible) return status;
  solution.bound = -kInfinity;
  if (status != Status::kOptimal && status != Status::kNearlyOptimal) return status;
  solution.x = ray;
  solution.objective = -kInfinity;
  return Status::kUnbounded;
}

void Solver::Workspace::solve() {
  solution.iterations = 0;
  solution.work = 15LL * problem->rows.nonzeros() + 10 * std::ssize(problem->variables);
  scales.assign(problem->variables.size(), 1);
  const auto crossed = [](const auto& range) { return range.lower > range.upper; };
  if (std::any_of(problem->variables.begin(), problem->variables.end(), crossed) ||
      std::any_of(problem->ranges.begin(), problem->ranges.end(), crossed)) {
    solution.row_duals.assign(problem->rows.size(), 0);
    solution.cone_duals.assign(problem->cone_rows.size(), 0);
    solution.reduced_costs.assign(problem->variables.size(), 0);
    solution.x.assign(problem->variables.size(), 0);
    solution.objective = solution.bound = kInfinity;
    solution.status = Status::kInfeasible;
    return;
  }
  if (!presolve.run(*problem)) {
    reset_solution();
    presolve.blame(solution);
    solution.objective = 0;
    solution.bound = -kInfinity;
    solution.status = proves_infeasible() ? Status::kInfeasible : Status::kNumericalFailure;
    return;
  }
  form = &reformulation.build(*problem, presolve);
  best.x.assign(form->variables(), 1);
  reformulation.recover_primal(best.x, 1, scales);
  solution.status = iterate();
  if (solution.status == Status::kUnbounded) solution.status = seek_start_of_ray();
  solution.work += 40LL * form->nonzeros + method.work();
}

Solver::Solver() : workspace_(std::make_unique<Workspace>()) {}
Solver::~Solver() = default;
Solver::Solver(Solver&&) noexcept = default;
Solver& Solver::operator=(Solver&&) noexcept = default;

const Solution& Solver::solve(const Problem& problem, const Options& options) {
  workspace_->problem = &problem;
  workspace_->options = &options;
  workspace_->solve();
  return workspace_->solution;
}

}  // namespace relight::conic
