#include "solvers/conic/interior_point.hpp"

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <utility>

#include "solvers/conic/tune.hpp"

namespace relight::conic {

namespace {

#define kStepFraction TUNE(FRAC, 0.99)
constexpr double kShortestStep = 1e-6;
// A linear solve may err by this share of the residual that the step is to remove.
#define kSolveError TUNE(ERR, 1e-2)

}  // namespace

// The least-squares slacks and duals, moved into the cones.
bool InteriorPoint::start(const StandardForm& form, const Options& options) {
  form_ = &form;
  tolerance_ = options.tolerance;
  needs_refinement_ = false;
  work_ = 0;
  const int rows = form.layout.rows;
  cones_.reset(form.layout);
  kkt_.analyse(form, cones_, options.back_end);
  for (auto* v : {&point_.x, &p_, &residuals_.mz, &residuals_.dual}) v->assign(form.variables(), 0);
  for (auto* v : {&point_.s, &q_, &target_, &residuals_.mx, &residuals_.primal}) v->assign(rows, 0);
  point_.tau = point_.kappa = 1;
  cones_.shift(point_.s, 1);
  point_.z = point_.s;
  const bool factored = cones_.scale_at(point_.s, point_.z) && kkt_.factor(1);
  if (factored) {
    kkt_.solve(p_, form.h, {}, result_);
    set_scaled(p_, -1, form.c);
    kkt_.solve(p_, q_, {}, along_tau_);
    point_.x = result_.x;
    point_.z = along_tau_.z;
    for (int i = form.layout.equalities; i < rows; ++i) point_.s[i] = -result_.z[i];
    move_inside(point_.s);
    move_inside(point_.z);
  }
  update_residuals();
  return factored;
}

void InteriorPoint::move_inside(Vector v) const {
  const double outside = cones_.distance_outside(v);
  if (outside > -TUNE(IN, 1))
    cones_.shift(v, TUNE(IN, 1) + std::max(outside, TUNE(OUT, 1) * outside));
}

void InteriorPoint::update_residuals() {
  Residuals& r = residuals_;
  const double tau = point_.tau;
  form_->matrix.multiply(point_.x, r.mx);
  form_->transpose.multiply(point_.z, r.mz);
  for_each_index(r.primal.size(),
                 [tau, out = r.primal.data(), mx = r.mx.data(), s = point_.s.data(),
                  h = form_->h.data()](std::size_t i) { out[i] = mx[i] + s[i] - tau * h[i]; });
  r.dual = r.mz;
  add_scaled(r.dual, tau, form_->c);
  r.complementarity = dot(point_.s, point_.z) + tau * point_.kappa;
  work_ += 2LL * form_->nonzeros + 14LL * form_->layout.rows + 1000;
}

double InteriorPoint::gap_change(const Kkt::Result& result) const {
  return dot(residuals_.dual, result.x) - dot(residuals_.primal, result.z);
}

// How the direction depends on dτ. That is the solution for (−c, h), which is (point + v)/τ for
// the v found here. Unlike (−c, h), v's right-hand side shrinks with μ, and so does its error.
void InteriorPoint::solve_for_tau() {
  set_scaled(p_, -1, residuals_.dual);
  set_scaled(q_, 2, point_.s);
  add_scaled(q_, -1, residuals_.primal);
  kkt_.solve(p_, q_, needs_refinement_ ? accuracy_ : Kkt::Accuracy{}, along_tau_);
  tau_pivot_ = gap_change(along_tau_) - residuals_.complementarity;
}

// Newton's direction that removes a share of the residuals, with ds + W²dz = target_ and
// κ dτ + τ dκ = kappa_target. Returns the longest step that stays in the cones.
double InteriorPoint::find_direction(double reduction, double kappa_target, bool refine,
                                     Point& direction) {
  const Residuals& r = residuals_;
  set_scaled(p_, -reduction, r.dual);
  for_each_index(q_.size(),
                 [reduction, q = q_.data(), primal = r.primal.data(),
                  t = target_.data()](std::size_t i) { q[i] = -reduction * primal[i] - t[i]; });
  const int rounds = kkt_.solve(p_, q_, refine ? accuracy_ : Kkt::Accuracy{}, result_);
  needs_refinement_ |= rounds > 0;
  const double growth = -(reduction * r.complementarity + gap_change(result_) +
                          dot(point_.z, target_) + kappa_target) /
                        tau_pivot_;  // dτ/τ
  direction.tau = growth * point_.tau;
  direction.kappa = kappa_target / point_.tau - growth * point_.kappa;
  const auto combine = [growth](std::vector<double>& out, ConstVector own, ConstVector point,
                                ConstVector along) {
    out.resize(own.size());
    for_each_index(own.size(), [=, sum = out.data()](std::size_t i) {
      sum[i] = own[i] + growth * (point[i] + along[i]);
    });
  };
  combine(direction.x, result_.x, point_.x, along_tau_.x);
  combine(direction.z, result_.z, point_.z, along_tau_.z);
  direction.s.resize(q_.size());
  for_each_index(q_.size(), [reduction, growth, ds = direction.s.data(), s = point_.s.data(),
                             primal = r.primal.data(), own = result_.mx.data(),
                             along = along_tau_.mx.data()](std::size_t i) {
    ds[i] = growth * (s[i] - primal[i] - along[i]) - reduction * primal[i] - own[i];
  });
  std::fill_n(direction.s.begin(), form_->layout.equalities, 0);
  work_ += 4LL * form_->layout.rows;
  if (!std::isfinite(growth)) return 0;
  return 1 / std::max({cones_.inverse_step(direction.s, direction.z), -growth,
                       -direction.kappa / point_.kappa, 0.5});
}

// Gondzio's correctors: aim further, and pull the products that would stray back towards μ.
double InteriorPoint::recentre(double reduction, double mu, double kappa_target, double step) {
  for (int round = 0; round < TUNE(GON, 0) && step < TUNE(GMAX, 0.8); ++round) {
    const double aim = std::min(1.0, TUNE(GMUL, 1.0) * step + TUNE(GADD, 0.3));
    cones_.recentre(aim, TUNE(GLO, 0.1) * mu, TUNE(GHI, 10) * mu, direction_.s, direction_.z,
                    target_);
    const double product =
        (point_.tau + aim * direction_.tau) * (point_.kappa + aim * direction_.kappa);
    kappa_target += std::max(0.0, TUNE(GLO, 0.1) * mu - product);
    const double longer = find_direction(reduction, kappa_target, needs_refinement_, trial_);
    if (!(longer > step)) break;
    std::swap(direction_, trial_);
    const double before = std::exchange(step, longer);
    if (step < before + TUNE(GGAIN, 0.1) * (aim - before)) break;
  }
  return step;
}

bool InteriorPoint::step() {
  const double x_size = std::max(max_norm(point_.x), TUNE(XT, 1e-3) * point_.tau);
  const double z_size = std::max(max_norm(point_.z), 1e-6 * point_.tau);
  const double balance = std::clamp(x_size / z_size, 1 / TUNE(TILT, 1e4), TUNE(TILT, 1e4));
  if (!cones_.scale_at(point_.s, point_.z) || !kkt_.factor(balance)) return false;
  const double mean = residuals_.complementarity / (form_->layout.degree() + 1);
  const auto allowed = [&](ConstVector residual, double partner) {
    // An error also shifts the gap, by its product with the point.
    const double size = std::max({max_norm(residual), TUNE(FLOOR, 1) * tolerance_ * point_.tau,
                                  TUNE(MUF, 1) * mean / partner});
    return kSolveError * std::min(size, TUNE(GAPACC, 1) * residuals_.complementarity / partner);
  };
  accuracy_ = {allowed(residuals_.dual, x_size), allowed(residuals_.primal, z_size)};
  solve_for_tau();

  const double tau_kappa = point_.tau * point_.kappa;
  set_scaled(target_, -1, point_.s);
  const double affine = std::min(
      1.0, find_direction(1, -tau_kappa, needs_refinement_ && TUNE(REFAFF, 1), direction_));

  const double sigma = std::max(std::pow(1 - affine, TUNE(POW, 3)), TUNE(SMIN, 1e-4));
  const double mu = sigma * mean;
  const double weight = affine < TUNE(DAMP, 0.1) ? affine : 1;
  cones_.corrector(mu, weight, direction_.s, direction_.z, target_);
  const double kappa_target = mu - tau_kappa - weight * direction_.tau * direction_.kappa;
  const double longest = find_direction(1 - sigma, kappa_target, true, direction_);
  const double step = std::min(1.0, kStepFraction * recentre(1 - sigma, mu, kappa_target, longest));
  if (TUNE(LOG, 0))
    std::printf("   aff %.3f step %.3f mu %.1e tau %.1e kap %.1e piv %.2f ref %d\n", affine, step,
                mu / sigma, point_.tau, point_.kappa, tau_pivot_ / residuals_.complementarity,
                needs_refinement_);
  if (!(step > kShortestStep)) return false;

  add_scaled(point_.x, step, direction_.x);
  add_scaled(point_.s, step, direction_.s);
  add_scaled(point_.z, step, direction_.z);
  point_.tau += step * direction_.tau;
  point_.kappa += step * direction_.kappa;
  update_residuals();
  return std::isfinite(residuals_.complementarity);
}

}  // namespace relight::conic
