#pragma once

#include <cmath>

#include "cfs45/core/state.hpp"
#include "study/scenario.hpp"

namespace study {

/// Where a planner wants the arm to go next.
template <int Joints>
struct Aim {
  cfs45::Vector<Joints> position;
  bool may_pass = false;  ///< The arm need not stop there.
};

/// The paper's D: the farthest that the arm can move in a period.
inline double period_reach(int joints, double period) { return max_velocity * std::sqrt(joints) * period; }

/// A target within this distance counts as reached: the paper's R, scaled by the arm's speed.
template <int Joints>
double reach_radius(const cfs45::State<Joints>& state) {
  constexpr double at_full_speed = 1.5;  // rad
  return at_full_speed * state.velocity.norm() / period_reach(Joints, 1);
}

/// `toward`, or the point on the way there that lies `distance` from `from`.
template <class Vector>
Vector pulled_in(const Vector& from, const Vector& toward, double distance) {
  const double whole = (toward - from).norm();
  return whole <= distance ? toward : Vector(from + distance / whole * (toward - from));
}

}  // namespace study
