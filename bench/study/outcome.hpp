#pragma once

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <cstdint>

#include "study/cell.hpp"

namespace study {

/// Compute times, in bins of equal ratio from 32 ns to 34 ms.
struct Histogram {
  static constexpr int bins_per_octave = 8;
  static constexpr int bins = 20 * bins_per_octave;
  static constexpr double first_edge_us = 0.032;

  std::array<std::uint64_t, bins> counts{};

  /// The time at a bin's lower edge; add a half for its middle.
  static double microseconds(double bin) { return first_edge_us * std::exp2(bin / bins_per_octave); }

  void add(double time_us) {
    const double bin = bins_per_octave * std::log2(std::max(time_us / first_edge_us, 1.0));
    ++counts[static_cast<std::size_t>(std::min(bin, bins - 1.0))];
  }
};

/// Microseconds that a call takes. The study only records these: no decision in a run depends on a clock.
template <class Call>
double microseconds_in(const Call& call) {
  const auto start = std::chrono::steady_clock::now();
  call();
  return std::chrono::duration<double, std::micro>(std::chrono::steady_clock::now() - start).count();
}

/// What a seed fixes about one run.
struct Measures {
  Ending ending = Ending::timeout;
  double adjusted_success = 0;
  double time = 0;           ///< s, to the goal, the contact or the cap
  double path_length = 0;    ///< rad
  double jerk_l1 = 0;        ///< rad/s², of the motion that the arm made
  double local_jerk_l1 = 0;  ///< rad/s², mean over the local trajectories
  double frechet = 0;        ///< rad, likewise
  double errors = 0;         ///< Calls that a generator or the safe generator answered with an error.

  static constexpr const char* columns = "adjusted_success,time,path_length,jerk_l1,local_jerk_l1,frechet,errors";
  static constexpr std::array<double Measures::*, 7> numbers() {
    return {&Measures::adjusted_success, &Measures::time,    &Measures::path_length, &Measures::jerk_l1,
            &Measures::local_jerk_l1,    &Measures::frechet, &Measures::errors};
  }
};

struct Outcome {
  Measures measures;
  double cpu_seconds = 0;
  Histogram generate;  ///< One call of the generator.
  Histogram update;    ///< All calls of the generator and the safe generator in one period.
};

}  // namespace study
