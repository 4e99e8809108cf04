// Getting one joint back inside its limits, and to rest inside its range.
#pragma once

#include <algorithm>
#include <cmath>

#include "cfs45/spline/admissible.hpp"
#include "cfs45/spline/ramp.hpp"

namespace cfs45::detail {

/// The quickest way to an admissible state: the ramp to the far velocity limit, cut where it crosses the near one.
inline Steps recovery(const Point& start, const Bounds& b) noexcept {
  Steps steps(start);
  steps.accelerate_to(std::clamp(start.a, b.a_min, b.a_max), b.j_max);
  const Point from = steps.last();
  if (is_admissible(from, b)) {
    steps.snap_to(clamped(from, b));
    return steps;
  }
  const double settled = settled_velocity(from, b.j_max);
  const double out = settled > b.v_max || (settled >= b.v_min && from.v > b.v_max) ? 1 : -1;
  const double near = out > 0 ? b.v_max : b.v_min;
  const Ramp ramp = ramp_via(-out, from, {0, out > 0 ? b.v_min : b.v_max, 0}, b);
  const double steepest_entry = std::sqrt(2 * b.j_max * (b.v_max - b.v_min));
  const double free_entry = std::sqrt(std::max(from.a * from.a + 2 * b.j_max * out * (from.v - near), 0.0));
  const double plateau = std::abs(ramp.plateau);
  const double entry = std::min({free_entry, plateau, steepest_entry});
  if (free_entry <= entry) {
    steps.accelerate_to(-out * entry, b.j_max);
  } else {
    const double gained =
        velocity_gain(from.a, ramp.plateau, b.j_max) + velocity_gain(ramp.plateau, -out * entry, b.j_max);
    steps.accelerate_to(ramp.plateau, b.j_max);
    if (ramp.hold > 0) steps.add(0, (near - from.v - gained) / ramp.plateau);
    steps.accelerate_to(-out * entry, b.j_max);
  }
  steps.snap_to({steps.last().p, near, -out * entry});
  return steps;
}

/// Brakes an admissible state to rest, inside the range if any braking can, else as little outside it as possible.
/// Near a limit it keeps braking through the turning point, and comes to rest a little way back.
inline Steps braking(const Point& start, const Bounds& b) noexcept {
  const auto with_ramp_to = [&b](Steps steps, double velocity) {
    add_ramp_to(steps, velocity, b);
    return steps;
  };
  Steps done(start);
  for (int turn = 0; turn < 2 && has_range(b); ++turn) {
    const Steps from_here(done.last());
    const Point& x = from_here.last();
    const Extrema plain = with_ramp_to(from_here, 0).positions();
    const double excess_up = plain.max - std::max(b.p_max, x.p);
    const double excess_down = std::min(b.p_min, x.p) - plain.min;
    const double side = excess_up > excess_down ? 1 : -1;
    const double edge = side > 0 ? std::max(b.p_max, x.p) : std::min(b.p_min, x.p);
    if (std::max(excess_up, excess_down) <= position_slack(b, edge, 0.5 * aimed_tolerance)) break;

    const double a_limit = side > 0 ? b.a_min : b.a_max;
    const double turning_squared = std::clamp(x.a * x.a + 2 * b.j_max * side * x.v, 0.0, a_limit * a_limit);
    double hard = std::clamp(-side * turning_squared / (2 * b.j_max), b.v_min, b.v_max);
    double gentle = 0;
    for (int step = 0; step < 40; ++step) {
      const double middle = 0.5 * (hard + gentle);
      const Extrema reach = with_ramp_to(from_here, middle).positions();
      (side * ((side > 0 ? reach.max : reach.min) - edge) > 0 ? gentle : hard) = middle;
    }
    done = with_ramp_to(done, hard);
  }
  return with_ramp_to(done, 0);
}

/// The quickest way back into the range from beyond its `side`, or from a state that will pass it.
inline Steps return_to_range(const Point& start, int side, const Bounds& b) noexcept {
  const double inward = side > 0 ? b.v_min : b.v_max;
  const double edge = side > 0 ? b.p_max : b.p_min;
  Steps flat_out(start);
  if (inward == 0) return flat_out;
  add_ramp_to(flat_out, inward, b);
  flat_out.add(0, 2 * (edge - flat_out.last().p) / inward);

  Steps steps(start);
  for (const auto& [from, jerk, duration] : flat_out) {
    steps.snap_to(from);
    for (const double t :
         sign_changes(std::array<double, 4>{from.p - edge, from.v, 0.5 * from.a, jerk / 6}, 0, duration)) {
      const Point entry = advanced(from, jerk, t);
      if (side * entry.v > 0) continue;
      steps.add(jerk, t);
      steps.snap_to(clamped({edge, entry.v, entry.a}, b));
      return steps;
    }
    steps.add(jerk, duration);
  }
  return Steps(start);
}

}  // namespace cfs45::detail
