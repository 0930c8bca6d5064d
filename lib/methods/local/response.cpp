#include "lib/methods/local/response.hpp"

#include <algorithm>
#include <array>

namespace relight {
namespace {

constexpr int kLanes = 8;
constexpr int kMaxEntries = 1 << 20;  // Of all the load columns together.
constexpr double kKnobProbe = 0.01;   // These two are shares of a knob's range.
constexpr double kKnobReach = 0.04;
constexpr float kFar = 1e30F;

int padded(int count) { return (count + kLanes - 1) / kLanes * kLanes; }

}  // namespace

ResponseModel::ResponseModel(const Region& region)
    : region_(&region), knobs_(knobs_of(region)), has_column_(region.grid.size()), voltages_(region.grid.size()) {
  for (int k = 0; k < std::ssize(knobs_); ++k) columns_.push_back({.knob = k});
  for (int bus = 0; bus < voltages_; ++bus) {
    if (region.grid.nodes[bus].has_load()) loads_.push_back(bus);
  }
  const std::size_t sampled = std::min<std::size_t>(loads_.size(), std::max(kMaxEntries / voltages_, 32));
  for (std::size_t i = 0; i < sampled; ++i) {
    const int bus = loads_[i * loads_.size() / sampled];
    columns_.push_back({.bus = bus});
    has_column_[bus] = 1;
  }
}

void ResponseModel::read(const Trial& trial, std::vector<double>& values) {
  const Grid& grid = region_->grid;
  const bool first_time = lower_.empty();
  values.clear();
  const auto add = [&](double value, double lower, double upper, double weight, double in_band) {
    values.push_back(value);
    if (!first_time) return;
    lower_.push_back(static_cast<float>(std::max<double>(lower, -kFar)));
    upper_.push_back(static_cast<float>(std::min<double>(upper, kFar)));
    weights_.push_back(static_cast<float>(weight));
    in_band_.push_back(static_cast<float>(in_band));
  };
  double worth = 0;
  double worst_line = -1;
  for (int bus = 0; bus < voltages_; ++bus) {
    const Grid::Node& node = grid.nodes[bus];
    // Held as v − 1 and f − 1, which keeps a float's digits for what changes.
    add(trial.point.v[bus] - 1, node.u_min * node.u_min - 1 - 1e-7, node.u_max * node.u_max - 1 + 1e-7, Trial::kPowerPerV,
        grid.objective.voltage_weight);
    worth += node.worth * trial.flow().buses()[bus].load.p;
    if (trial.layout.places[bus].line < 0) continue;
    read_line(grid, trial.layout.places[bus].line, trial.flow().buses()[bus],
              [&](const Reading& line) { worst_line = std::max(worst_line, line.excess()); });
  }
  read_devices(grid, trial.layout, trial.point, trial.flow(), [&](const Reading& r) {
    const double origin = r.kind == Limited::kFrequency ? 1 : 0;
    add(r.value - origin, r.lower - origin, r.upper - origin, trial.weight(r), 0);
  });
  add(worst_line, -kFar, 0, 1, 0);
  while (std::ssize(values) + 1 < padded(static_cast<int>(values.size()) + 1)) add(0, -kFar, kFar, 0, 0);
  add(worth, -kFar, kFar, 0, 0);
}

void ResponseModel::centre_on(const Trial& trial) { read(trial, centre_); }

void ResponseModel::refresh(Trial& trial, int count, Random& random) {
  const OperatingPoint point = trial.point;
  for (; count > 0 && !columns_.empty(); --count, next_ = (next_ + 1) % columns()) {
    Column& column = columns_[next_];
    double amount = 0;
    bool solved = false;
    if (column.knob >= 0) {
      const Knob& knob = knobs_[column.knob];
      const double before = knob.in(trial.setting);
      amount = (random.below(2) == 0 ? 1 : -1) * std::max(kKnobProbe * (knob.upper - knob.lower), 1e-9);
      knob.in(trial.setting) += amount;
      solved = trial.evaluate(Trial::kRough).solved;
      knob.in(trial.setting) = before;
    } else {
      if (const int other = random.pick(loads_); has_column_[other] == 0) {
        std::swap(has_column_[column.bus], has_column_[other]);
        column.bus = other;
      }
      amount = (trial.setting.served[column.bus] ^= 1) != 0 ? 1 : -1;
      solved = trial.evaluate(Trial::kRough).solved;
      trial.setting.served[column.bus] ^= 1;
    }
    column.values.assign(centre_.size(), 0);
    if (solved) read(trial, measured_);
    for (std::size_t i = 0; solved && i < centre_.size(); ++i) {
      column.values[i] = static_cast<float>((measured_[i] - centre_[i]) / amount);
    }
    trial.point = point;
  }
}

// Lane by lane, so that the compiler may use vectors without reordering any sum.
ResponseModel::Costs ResponseModel::try_move(const std::array<const Column*, 3>& columns,
                                             const std::array<float, 3>& amounts) {
  using Lanes [[gnu::vector_size(16), gnu::aligned(4), gnu::may_alias]] = float;
  const auto at = [](const Values& values, std::size_t i) -> Lanes {
    return *reinterpret_cast<const Lanes*>(values.data() + i);
  };
  const auto outside = [](Lanes x, Lanes lower, Lanes upper) -> Lanes {
    const Lanes worse = x - upper > lower - x ? x - upper : lower - x;
    return worse > 0 ? worse : Lanes{};
  };
  const Objective& objective = region_->grid.objective;
  const Lanes band_low = Lanes{} + static_cast<float>(objective.v_desired_min * objective.v_desired_min - 1);
  const Lanes band_high = Lanes{} + static_cast<float>(objective.v_desired_max * objective.v_desired_max - 1);
  Lanes deviation{};
  Lanes violation{};
  for (std::size_t i = 0; i < now_.size(); i += 4) {
    const Lanes x = at(now_, i) + amounts[0] * at(columns[0]->values, i) +
                    amounts[1] * at(columns[1]->values, i) + amounts[2] * at(columns[2]->values, i);
    *reinterpret_cast<Lanes*>(trial_.data() + i) = x;
    deviation += at(in_band_, i) * outside(x, band_low, band_high);
    violation += at(weights_, i) * outside(x, at(lower_, i), at(upper_, i));
  }
  const auto total = [](Lanes x) { return (x[0] + x[1]) + (x[2] + x[3]); };
  return {trial_.back() - total(deviation), total(violation)};
}

const ResponseModel::Walk& ResponseModel::walk(const Setting& start, int moves, double temperature,
                                               double penalty, Random& random) {
  walk_.last.setting = start;
  walk_.last.merit = 0;
  walk_.best_valid.merit = -kNoLimit;
  walk_.moved = false;
  if (columns_.empty()) return walk_;
  Setting& setting = walk_.last.setting;
  now_.assign(centre_.begin(), centre_.end());
  now_.back() = 0;
  trial_.resize(now_.size());
  std::vector<double> turned(knobs_.size());
  const auto merit_of = [&](Costs costs) { return costs.objective - penalty * costs.violation; };
  const double origin = merit_of(try_move({columns_.data(), columns_.data(), columns_.data()}, {}));

  for (int move = 0; move < moves; ++move) {
    std::array<const Column*, 3> picked{};
    std::array<float, 3> amounts{};
    const int size = 1 + random.below(5) / 2 + random.below(4) / 3;
    for (int k = 0; k < 3; ++k) {
      const Column* column = picked[k] = &random.pick(columns_);
      if (k >= size || std::find(picked.begin(), picked.begin() + k, column) != picked.begin() + k) continue;
      if (column->knob >= 0) {
        const Knob& knob = knobs_[column->knob];
        const double reach = kKnobReach * (knob.upper - knob.lower);
        const double step = std::clamp(reach * random.step(6), -reach - turned[column->knob], reach - turned[column->knob]);
        amounts[k] = static_cast<float>(std::clamp(step, knob.lower - knob.in(setting), knob.upper - knob.in(setting)));
        continue;
      }
      // The second load of a move goes the other way to the first, if a few draws find one.
      for (int draws = 0; k == 1 && draws < 4 && (setting.served[column->bus] != 0) == (amounts[0] < 0); ++draws) {
        const Column* other = &random.pick(columns_);
        if (other->bus >= 0 && other != picked[0]) column = picked[k] = other;
      }
      amounts[k] = setting.served[column->bus] != 0 ? -1 : 1;
    }
    const Costs costs = try_move(picked, amounts);
    const double merit = merit_of(costs) - origin;
    const bool is_record = costs.violation == 0 && merit > walk_.best_valid.merit;
    if (!random.accepts(merit - walk_.last.merit, temperature)) continue;
    for (int k = 0; k < 3; ++k) {
      if (amounts[k] == 0) continue;
      if (picked[k]->knob < 0) {
        setting.served[picked[k]->bus] ^= 1;
      } else {
        knobs_[picked[k]->knob].in(setting) += amounts[k];
        turned[picked[k]->knob] += amounts[k];
      }
    }
    now_.swap(trial_);
    walk_.last.merit = merit;
    walk_.moved = true;
    if (is_record) walk_.best_valid = walk_.last;
  }
  return walk_;
}

}  // namespace relight
