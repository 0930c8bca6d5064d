#pragma once

#include <span>
#include <vector>

#include "relight/conic/problem.hpp"

namespace relight::search {

// Replaces each continuous variable that an equality ties to one other variable, or to none.
// Modelling languages leave many of those, and every node would pay for them.
class Aggregation {
 public:
  explicit Aggregation(const conic::Problem& original);

  // Each of its rows holds a variable at most once, and at least two variables unless it is broken.
  conic::Problem& problem() { return problem_; }
  std::vector<double> expand(const std::vector<double>& x) const;

 private:
  // factor·x[variable] + constant. The factor of a fixed variable is 0.
  struct Image {
    int variable = 0;
    double factor = 1;
    double constant = 0;
  };
  struct Sum {
    std::vector<conic::Term> terms;
    double constant = 0;
  };

  Image resolve(int variable);
  Sum substitute(std::span<const conic::Term> terms);
  bool absorb(const Sum& sum, const conic::Range& range);
  void bound(const conic::Term& term, const conic::Range& range);
  void rebuild(const conic::Problem& original, const std::vector<int>& rows);

  std::vector<conic::Variable> variables_;
  std::vector<Image> images_;
  std::vector<int> new_index_;
  conic::Problem problem_;
};

}  // namespace relight::search
