#pragma once

#include <vector>

#include "lib/methods/local/random.hpp"
#include "lib/methods/local/trial.hpp"

namespace relight {

// For one topology, the state is nearly linear in the loads and the knobs. This holds the measured
// response to each, and so can try a move in a fiftieth of the time of a flow. It only proposes:
// the exact flow decides.
class ResponseModel {
 public:
  struct Proposal {
    Setting setting;
    double merit = -kNoLimit;  // Predicted, as a gain over the start.
  };
  struct Walk {
    Proposal last;
    Proposal best_valid;
    bool moved = false;
  };

  explicit ResponseModel(const Region& region);

  int columns() const { return static_cast<int>(columns_.size()); }
  // Reads the trial's state, which must be solved.
  void centre_on(const Trial& trial);
  // Measures the next few responses afresh, and leaves the trial's plan and point as they were.
  void refresh(Trial& trial, int count, Random& random);
  // Anneals from the trial's plan at one temperature.
  const Walk& walk(const Setting& start, int moves, double temperature, double penalty, Random& random);

 private:
  // The voltages, padded to whole vectors; then each limited quantity; then the worth of the load.
  using Values = std::vector<float>;
  struct Column {
    int bus = -1;   // The response to serving this load,
    int knob = -1;  // or to turning this knob by 1.
    Values values;
  };
  struct Costs {
    float objective;
    float violation;
  };

  void read(const Trial& trial, std::vector<double>& values);
  Costs try_move(const std::array<const Column*, 3>& columns, const std::array<float, 3>& amounts);

  const Region* region_;
  std::vector<Knob> knobs_;
  std::vector<int> loads_;
  std::vector<Column> columns_;  // The knobs', then the loads': on a large network, a sample.
  Flags has_column_;
  int next_ = 0;
  int voltages_;
  std::vector<double> centre_, measured_;
  Values lower_, upper_, weights_, in_band_;
  Values now_, trial_;
  Walk walk_;
};

}  // namespace relight
