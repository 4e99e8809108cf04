// One joint's state and limits, and views of all joints' that are the same for every joint count.
#pragma once

#include "cfs45/core/numbers.hpp"

namespace cfs45::detail {

/// Position, velocity and acceleration of one joint.
struct Point {
  double p, v, a;

  constexpr bool at_rest() const noexcept { return v == 0 && a == 0; }
};

/// Limits of one joint. A missing position limit is infinite.
struct Bounds {
  double p_min, p_max, v_min, v_max, a_min, a_max, j_max;
};

struct StateView {
  const double* position;
  const double* velocity;
  const double* acceleration;

  Point operator[](int joint) const noexcept { return {position[joint], velocity[joint], acceleration[joint]}; }
};

/// The last four arrays may be null.
struct LimitsView {
  const double* max_velocity;
  const double* max_acceleration;
  const double* max_jerk;
  const double* min_velocity;
  const double* min_acceleration;
  const double* min_position;
  const double* max_position;

  Bounds operator[](int joint) const noexcept {
    return {min_position != nullptr ? min_position[joint] : -infinity,
            max_position != nullptr ? max_position[joint] : infinity,
            min_velocity != nullptr ? min_velocity[joint] : -max_velocity[joint],
            max_velocity[joint],
            min_acceleration != nullptr ? min_acceleration[joint] : -max_acceleration[joint],
            max_acceleration[joint],
            max_jerk[joint]};
  }
};

}  // namespace cfs45::detail
