#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <vector>

namespace relight {

// SplitMix64. The standard distributions differ between libraries, which would make plans differ,
// and cost as much as the moves that they choose.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) { state_ = next(); }

  std::uint64_t next() {
    std::uint64_t z = state_ += 0x9e3779b97f4a7c15;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
    z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
    return z ^ (z >> 31);
  }
  int below(std::size_t count) { return static_cast<int>((next() >> 32) * count >> 32); }
  double uniform() { return static_cast<double>(next() >> 11) * 0x1p-53; }
  template <typename T>
  const T& pick(const std::vector<T>& items) {
    return items[below(items.size())];
  }
  // Of either sign, and of any size from 1 down to about 2^−octaves.
  double step(int octaves) { return (2 * uniform() - 1) / static_cast<double>(1 << below(octaves)); }
  // Metropolis: always for a gain, and for a loss with chance exp(gain/temperature).
  bool accepts(double gain, double temperature) {
    return gain >= 0 || (gain > -12 * temperature && uniform() < std::exp(gain / temperature));
  }

 private:
  std::uint64_t state_;
};

}  // namespace relight
