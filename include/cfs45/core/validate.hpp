// The input checks that every entry point shares.
#pragma once

#include <cmath>

#include "cfs45/core/point.hpp"
#include "cfs45/core/status.hpp"

namespace cfs45::detail {

/// False for NaN too.
inline bool is_usable(double x) noexcept { return std::abs(x) <= largest_input; }
inline bool is_usable(const Point& x) noexcept { return is_usable(x.p) && is_usable(x.v) && is_usable(x.a); }

inline bool is_usable_limit(double size) noexcept {
  return size == 0 || (size >= 1 / largest_input && size <= largest_input);
}

/// A locked joint cannot both start and stop moving.
inline bool is_locked(const Bounds& b) noexcept {
  return b.j_max == 0 || b.a_min == 0 || b.a_max == 0 || (b.v_min == 0 && b.v_max == 0);
}

inline Status check_joint_count(int joints) noexcept {
  if (joints >= 1 && joints <= max_joints) return {};
  return {Code::size_mismatch, "the joint count must be from 1 to 128"};
}

/// What is wrong with one joint's limits, or null.
inline const char* fault_in(const Bounds& b) noexcept {
  if (b.j_max == infinity) return "an infinite max_jerk is not supported; give a large finite one";
  if (!is_usable_limit(b.v_max)) return "max_velocity must be zero or from 1e-30 to 1e30";
  if (!is_usable_limit(b.a_max)) return "max_acceleration must be zero or from 1e-30 to 1e30";
  if (!is_usable_limit(b.j_max)) return "max_jerk must be zero or from 1e-30 to 1e30";
  if (!is_usable_limit(-b.v_min)) return "min_velocity must be zero or from -1e30 to -1e-30";
  if (!is_usable_limit(-b.a_min)) return "min_acceleration must be zero or from -1e30 to -1e-30";
  if (!(b.p_min <= b.p_max) || b.p_min == infinity || b.p_max == -infinity) {
    return "min_position and max_position must be numbers that enclose a range";
  }
  return nullptr;
}

inline Status check_limits(const LimitsView& limits, int joints) noexcept {
  if (const Status count = check_joint_count(joints); !count.ok()) return count;
  for (int joint = 0; joint < joints; ++joint) {
    if (const char* fault = fault_in(limits[joint])) return joint_status(Code::invalid_argument, fault, joint);
  }
  return {};
}

/// `reason` names the state, as in "the start is not finite, or beyond 1e30".
inline Status check_state(const StateView& state, int joints, const char* reason) noexcept {
  for (int joint = 0; joint < joints; ++joint) {
    if (!is_usable(state[joint])) return joint_status(Code::invalid_argument, reason, joint);
  }
  return {};
}

}  // namespace cfs45::detail
