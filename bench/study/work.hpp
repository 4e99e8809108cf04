#pragma once

#include <algorithm>
#include <cstdint>

namespace study {

/// Simulated time, in whole microseconds so that periods add up exactly.
using Ticks = std::int64_t;
inline double seconds(Ticks ticks) { return static_cast<double>(ticks) / 1e6; }

/// What each operation takes on the simulated computer. The paper's deadlines are on the wall clock; these stand in for
/// it, and are the same for every generator.
namespace cost {
inline constexpr Ticks clearance = 10;  ///< True distances at one configuration.
inline constexpr Ticks spine_step = 2;  ///< One bubble, from kept planes.
inline constexpr Ticks regular_try = 20;
inline constexpr Ticks safe_try = 250;
}  // namespace cost

/// The simulated computer's time since the period began.
struct Work {
  Ticks spent = 0;
  Ticks deadline = 0;

  bool is_left() const { return spent < deadline; }
  double share_left() const { return static_cast<double>(std::max<Ticks>(deadline - spent, 0)) / deadline; }
};

}  // namespace study
