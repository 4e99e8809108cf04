#pragma once

#include <cstdint>

namespace study {

/// SplitMix64. The standard distributions differ between libraries, so they would tie a seed to one of them.
class Random {
 public:
  /// Each `stream` of a seed is a sequence of its own.
  Random(std::uint64_t seed, std::uint64_t stream) : state_(seed) { state_ = next() ^ (stream * 0xd1342543de82ef95U); }

  double uniform(double low = 0, double high = 1) {
    return low + (high - low) * static_cast<double>(next() >> 11U) * 0x1p-53;
  }

  /// Uniform in a box, drawn in the order of the coordinates.
  template <class Vector>
  Vector between(const Vector& low, const Vector& high) {
    Vector sample = low;
    for (int i = 0; i < sample.size(); ++i) sample[i] = uniform(low[i], high[i]);
    return sample;
  }

  /// A normalised sample of the cube, as the paper draws its directions.
  template <class Vector>
  Vector direction() {
    return between<Vector>(Vector::Constant(-1), Vector::Constant(1)).normalized();
  }

 private:
  std::uint64_t next() {
    std::uint64_t mixed = state_ += 0x9e3779b97f4a7c15U;
    mixed = (mixed ^ (mixed >> 30U)) * 0xbf58476d1ce4e5b9U;
    mixed = (mixed ^ (mixed >> 27U)) * 0x94d049bb133111ebU;
    return mixed ^ (mixed >> 31U);
  }

  std::uint64_t state_;
};

}  // namespace study
