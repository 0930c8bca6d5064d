#pragma once

#include <cstdint>
#include <vector>

#include "solvers/conic/cones.hpp"
#include "solvers/conic/kkt.hpp"
#include "solvers/conic/standard_form.hpp"

namespace relight::conic {

// A point or a direction of the homogeneous embedding
//   Mᵀz + cτ = 0,   M x + s = hτ,   cᵀx + hᵀz + κ = 0,   s, z in the cones,   τ, κ ≥ 0.
struct Point {
  std::vector<double> x, s, z;
  double tau = 1;
  double kappa = 1;
};

struct Residuals {
  std::vector<double> mx, mz;  // M x and Mᵀz
  std::vector<double> primal;  // M x + s − hτ
  std::vector<double> dual;    // Mᵀz + cτ
  double complementarity = 0;  // sᵀz + τκ
};

// Mehrotra's predictor-corrector steps along the embedding's central path.
class InteriorPoint {
 public:
  // Each returns false on a numerical breakdown, and leaves a point inside the cones even then.
  bool start(const StandardForm& form, const Options& options);
  bool step();

  const Point& point() const { return point_; }
  const Residuals& residuals() const { return residuals_; }
  std::int64_t work() const { return work_ + kkt_.work(); }

 private:
  void move_inside(Vector v) const;
  void update_residuals();
  void solve_for_tau();
  double find_direction(double reduction, double kappa_target, bool refine, Point& direction);
  double recentre(double reduction, double mu, double kappa_target, double step);
  double gap_change(const Kkt::Result& result) const;

  const StandardForm* form_ = nullptr;
  double tolerance_ = 0;
  Cones cones_;
  Kkt kkt_;
  Point point_, direction_, trial_;
  Residuals residuals_;
  Kkt::Accuracy accuracy_;
  bool needs_refinement_ = false;
  Kkt::Result along_tau_, result_;
  double tau_pivot_ = 0;
  std::vector<double> p_, q_;
  std::vector<double> target_;  // The right-hand side of ds + W²dz.
  std::int64_t work_ = 0;
};

}  // namespace relight::conic
