// State-to-state moves as plain numbers, and the six groups that the benchmarks draw. Uses nothing of the product.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <limits>
#include <string>
#include <vector>

#include "support/random_draws.hpp"

namespace support {

struct JointState {
  double p = 0, v = 0, a = 0;
};

struct JointLimits {
  double v_min, v_max, a_min, a_max, j_max;
  double p_min = -std::numeric_limits<double>::infinity();
  double p_max = std::numeric_limits<double>::infinity();
};

inline JointLimits symmetric(double velocity, double acceleration, double jerk) {
  return {-velocity, velocity, -acceleration, acceleration, jerk};
}

struct JointMove {
  JointState start, target;
  JointLimits limits;
};

using Move = std::vector<JointMove>;

inline JointState advanced(const JointState& s, double jerk, double t) {
  return {s.p + t * (s.v + t * (s.a / 2 + t * jerk / 6)), s.v + t * (s.a + t * jerk / 2), s.a + t * jerk};
}

/// Whether a state keeps its velocity and acceleration limits, also while full jerk takes the acceleration to zero:
/// after it for a start (`direction` 1), before it for a target (-1).
inline bool admissible(const JointState& s, const JointLimits& l, double direction) {
  const double settled = s.a == 0 ? s.v : s.v + direction * s.a * std::abs(s.a) / (2 * l.j_max);
  return std::min(s.v, settled) >= l.v_min && std::max(s.v, settled) <= l.v_max && s.a >= l.a_min && s.a <= l.a_max;
}

/// The move as C++ source, with every digit.
inline std::string describe(const Move& move) {
  std::string text = "{";
  for (const auto& [s, t, l] : move) {
    char line[512];
    std::snprintf(line, sizeof line,
                  "{{%.17g, %.17g, %.17g}, {%.17g, %.17g, %.17g}, {%.17g, %.17g, %.17g, %.17g, %.17g", s.p, s.v, s.a,
                  t.p, t.v, t.a, l.v_min, l.v_max, l.a_min, l.a_max, l.j_max);
    text += line;
    std::snprintf(line, sizeof line, ", %.17g, %.17g", l.p_min, l.p_max);
    text += std::string(std::isinf(l.p_min) && std::isinf(l.p_max) ? "" : line) + "}},\n";
  }
  return text + "}";
}

/// The textbook seven-phase move from rest to rest under symmetric limits.
class SCurve {
 public:
  /// The quickest one, or the one that takes `duration` by cruising more slowly if that is longer.
  explicit SCurve(const JointMove& move, double duration = 0) : move_(move) {
    const double distance = std::abs(move.target.p - move.start.p);
    double low = 0;
    speed_ = move.limits.v_max;
    for (int step = 0; step < 60; ++step) {
      const double speed = (low + speed_) / 2;
      const double ramp = ramp_time(speed);
      (distance / speed < ramp || distance / speed + ramp < duration ? speed_ : low) = speed;
    }
    duration_ = distance / speed_ + ramp_time(speed_);
  }

  double duration() const { return duration_; }

  JointState at(double t) const {
    const double jerk = std::copysign(move_.limits.j_max, move_.target.p - move_.start.p);
    const double rise = rise_time(speed_);
    const double hold = ramp_time(speed_) - 2 * rise;
    const double cruise = duration_ - 2 * ramp_time(speed_);
    const double phases[7][2] = {{jerk, rise},  {0, hold}, {-jerk, rise}, {0, cruise},
                                 {-jerk, rise}, {0, hold}, {jerk, rise}};
    JointState state{move_.start.p};
    for (const auto& [phase_jerk, length] : phases) {
      state = advanced(state, phase_jerk, std::clamp(t, 0.0, std::max(length, 0.0)));
      t -= length;
    }
    return state;
  }

 private:
  double rise_time(double speed) const {
    return std::min(std::sqrt(speed / move_.limits.j_max), move_.limits.a_max / move_.limits.j_max);
  }
  double ramp_time(double speed) const { return rise_time(speed) + speed / (move_.limits.j_max * rise_time(speed)); }

  JointMove move_;
  double speed_, duration_;
};

enum class Group {
  rest,      ///< Rest to rest, positions uniform in ±π, at π rad/s, 20 rad/s² and 500 rad/s³.
  slow,      ///< The same at 1.5 rad/s and 200 rad/s³.
  retarget,  ///< From a random instant of a time-optimal `rest` move to a new target at rest.
  near,      ///< Likewise, the target within 0.3 rad a joint.
  moving,    ///< As `retarget`, the target with velocity within ±2.5 and acceleration within ±5.
  mixed,     ///< Normal states (σ = 4 for position, 0.8 for the rest, some zero), limits uniform in 0.1 to 12.
};

inline constexpr std::array<Group, 6> all_groups{Group::rest, Group::slow,   Group::retarget,
                                                 Group::near, Group::moving, Group::mixed};

inline const char* name_of(Group group) {
  return std::array{"rest", "slow", "retarget", "near", "moving", "mixed"}[static_cast<std::size_t>(group)];
}

inline JointMove draw_mixed_joint(Draws& draws) {
  const auto often = [&](double share) { return draws.chance(share) ? draws.normal(0.8) : 0; };
  while (true) {
    const JointState start{draws.normal(4), often(0.9), often(0.8)};
    const JointState target{draws.normal(4), often(0.7), often(0.6)};
    const std::array<double, 3> sizes{draws.uniform(0.1, 12), draws.uniform(0.1, 12), draws.uniform(0.1, 12)};
    const JointLimits limits = symmetric(sizes[0], sizes[1], sizes[2]);
    if (admissible(start, limits, 1) && admissible(target, limits, -1)) return {start, target, limits};
  }
}

inline Move draw_move(Group group, Draws& draws, int joints = 6) {
  Move move(static_cast<std::size_t>(joints));
  const JointLimits limits = group == Group::slow ? symmetric(1.5, 20, 200) : symmetric(M_PI, 20, 500);
  for (JointMove& joint : move) {
    joint =
        group == Group::mixed ? draw_mixed_joint(draws) : JointMove{{draws.within(M_PI)}, {draws.within(M_PI)}, limits};
  }
  if (group == Group::rest || group == Group::slow || group == Group::mixed) return move;

  double duration = 0;
  for (const JointMove& joint : move) duration = std::max(duration, SCurve(joint).duration());
  const double instant = draws.uniform(0, duration);
  for (JointMove& joint : move) {
    joint.start = SCurve(joint, duration).at(instant);
    // Rounding must not put a start beyond a limit, from where a generator may think that it has to brake.
    joint.start.a *= 1 - 1e-14;
    joint.start.v *= 1 - 1e-14;
    joint.target = {group == Group::near ? joint.start.p + draws.within(0.3) : draws.within(M_PI)};
    if (group == Group::moving) joint.target = {joint.target.p, draws.within(2.5), draws.within(5)};
  }
  return move;
}

inline std::vector<Move> draw_moves(Group group, int count, std::uint64_t seed, int joints = 6) {
  Draws draws(seed * all_groups.size() + static_cast<std::uint64_t>(group));
  std::vector<Move> moves(static_cast<std::size_t>(count));
  for (Move& move : moves) move = draw_move(group, draws, joints);
  return moves;
}

}  // namespace support
