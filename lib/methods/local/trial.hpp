#pragma once

#include <optional>
#include <vector>

#include "lib/flow/limits.hpp"
#include "lib/model/region.hpp"

namespace relight {

struct Score {
  bool solved = false;
  double objective = 0;
  // Every excess over a limit, added up as per-unit power.
  double violation = 0;
  bool valid() const { return solved && violation == 0; }
};

// A plan that has passed the exact flow.
struct Found {
  Setting setting;
  double objective = 0;
  int operations = 0;
};

// By objective or, where those are equal, by fewer switch operations.
bool is_better(const Region& region, const Found& a, const std::optional<Found>& b);
void keep_better(const Region& region, std::optional<Found> candidate, std::optional<Found>& best);

// A continuous choice of a plan: an SOP's power, or a set point beside a substation.
struct Knob {
  enum Kind { kSopP, kSopFromQ, kSopToQ, kGeneratorP, kGeneratorQ } kind;
  int device;
  double lower;
  double upper;
  double& in(Setting& setting) const;
};
std::vector<Knob> knobs_of(const Region& region);

// A plan of a region under change, and its flow. Each evaluation starts from the last one's state.
class Trial {
 public:
  static constexpr double kExact = 1e-8;
  // Nearly always one Newton step, whose error is the square of the change.
  static constexpr double kRough = 0.02;
  // What a unit of excess in v = U² counts as, in per-unit power.
  static constexpr double kPowerPerV = 10;

  Trial(const Region& region, Setting start);

  void reset(const Setting& start);
  // After a change to setting.closed.
  void regrow() { layout.grow(region_->grid, region_->roots, setting.closed); }
  // A failure leaves `point` flat.
  Score evaluate(double tolerance);
  // The plan, if it is valid when solved exactly.
  std::optional<Found> verify();

  // What an excess of this reading counts as, in per-unit power.
  double weight(const Reading& reading) const {
    return reading.kind == Limited::kFrequency ? power_per_f_ : 1;
  }
  const Region& region() const { return *region_; }
  const RadialFlow& flow() const { return flow_; }

  Setting setting;
  Layout layout;
  OperatingPoint point;

 private:
  const Region* region_;
  RadialFlow flow_;
  double power_per_f_ = 1;
};

}  // namespace relight
