// Seeded draws that are the same with every standard library, which <random>'s distributions are not.
#pragma once

#include <cmath>
#include <cstdint>

namespace support {

class Draws {
 public:
  explicit Draws(std::uint64_t seed) : state_(seed) { state_ = bits(); }

  /// SplitMix64.
  std::uint64_t bits() {
    std::uint64_t z = state_ += 0x9e3779b97f4a7c15U;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9U;
    z = (z ^ (z >> 27)) * 0x94d049bb133111ebU;
    return z ^ (z >> 31);
  }

  double uniform(double low, double high) { return low + (high - low) * static_cast<double>(bits() >> 11) * 0x1p-53; }
  double within(double size) { return uniform(-size, size); }
  double log_uniform(double low, double high) { return low * std::exp(uniform(0, std::log(high / low))); }
  int below(int count) { return static_cast<int>(((bits() >> 32) * static_cast<std::uint64_t>(count)) >> 32); }
  bool chance(double share) { return uniform(0, 1) < share; }
  double sign() { return chance(0.5) ? 1 : -1; }

  double normal(double deviation) {
    const double radius = std::sqrt(-2 * std::log(1 - uniform(0, 1)));
    return deviation * radius * std::cos(uniform(0, 2 * M_PI));
  }

 private:
  std::uint64_t state_;
};

}  // namespace support
