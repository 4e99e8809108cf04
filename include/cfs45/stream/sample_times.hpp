#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "cfs45/core/status.hpp"
#include "cfs45/core/validate.hpp"

namespace cfs45 {

/// The times 0, 1/rate, 2/rate, ... before a duration, and last of all exactly that duration. Holds no array.
class SampleTimes {
 public:
  /// `duration` in seconds, `rate` in samples a second.
  Status assign(double duration, double rate) noexcept {
    if (!(duration >= 0) || !detail::is_usable(duration)) {
      return {Code::invalid_argument, "the duration must be from 0 to 1e30"};
    }
    if (rate == 0 || !detail::is_usable_limit(rate)) {
      return {Code::invalid_argument, "the rate must be from 1e-30 to 1e30"};
    }
    const double steps = std::ceil(duration * rate - least_last_step);
    if (steps >= most_samples) return {Code::capacity_exceeded, "the rate and duration give over 1e9 samples"};
    duration_ = duration;
    rate_ = rate;
    size_ = 1 + std::max<std::int64_t>(static_cast<std::int64_t>(steps), duration > 0 ? 1 : 0);
    return {};
  }

  /// Zero until assigned.
  std::int64_t size() const noexcept { return size_; }

  /// Rises strictly with `index`, and stays at the duration from `size() - 1` on.
  double operator[](std::int64_t index) const noexcept {
    return index < size_ - 1 ? static_cast<double>(index) / rate_ : duration_;
  }

 private:
  /// In periods. A sample nearer than this to the end gives way to it, so that rounding makes no twin samples.
  static constexpr double least_last_step = 1e-6;
  /// Keeps the rounding of `duration * rate` below `least_last_step`.
  static constexpr double most_samples = 1e9;

  double duration_ = 0;
  double rate_ = 1;
  std::int64_t size_ = 0;
};

}  // namespace cfs45
