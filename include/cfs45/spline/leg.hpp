// What the generator's front end asks of a profile.
#pragma once

#include <cmath>

#include "cfs45/core/piece_table.hpp"

namespace cfs45::detail {

/// One unlocked joint's share of a move. Both ends keep the velocity and acceleration limits, to `limit_tolerance`,
/// also while the acceleration is brought to zero at full jerk: forwards from `from`, backwards from `to`.
struct Leg {
  Point from, to;
  Bounds bounds;
  double before;  ///< s that the row has already spent; the leg's first piece starts then.
  double after;   ///< s to leave free at the end.
  int row;
};

/// The durations that a move may have.
struct Timing {
  double at_least;
  double period;

  /// The first allowed duration from `duration` on. Leaves an allowed one as it is.
  double round_up(double duration) const noexcept {
    duration = duration > at_least ? duration : at_least;
    if (period == 0) return duration;
    const double periods = std::ceil(duration / period);
    if ((periods - 1) * period >= duration) return (periods - 1) * period;
    return periods * period >= duration ? periods * period : std::fmax((periods + 1) * period, duration);
  }
};

/// What a profile returns in place of a duration when it has none.
inline constexpr double no_duration = -1;

/// A common duration, or the leg that has none and the end at which it failed.
struct Outcome {
  double duration = no_duration;
  int leg = -1;
  bool at_start = true;
};

}  // namespace cfs45::detail
