#pragma once

#include <optional>
#include <utility>

#include "cfs45/core/state.hpp"

namespace cfs45 {

/// Each joint's limits. A zero jerk or acceleration limit locks the joint, as does a zero velocity limit both ways.
template <int Joints = Eigen::Dynamic>
struct Limits {
  Vector<Joints> max_velocity;
  Vector<Joints> max_acceleration;
  Vector<Joints> max_jerk;
  std::optional<Vector<Joints>> min_velocity;      ///< Zero or less; `-max_velocity` unless given.
  std::optional<Vector<Joints>> min_acceleration;  ///< Zero or less; `-max_acceleration` unless given.
  std::optional<Vector<Joints>> min_position;      ///< None unless given; an entry may be infinite.
  std::optional<Vector<Joints>> max_position;

  /// Every joint locked; empty with a run-time joint count.
  Limits() : Limits(State<Joints>().position, State<Joints>().position, State<Joints>().position) {}
  Limits(Vector<Joints> velocity, Vector<Joints> acceleration, Vector<Joints> jerk)
      : max_velocity(std::move(velocity)), max_acceleration(std::move(acceleration)), max_jerk(std::move(jerk)) {}

  int joints() const noexcept { return static_cast<int>(max_velocity.size()); }
};

namespace detail {

template <int Joints>
LimitsView view(const Limits<Joints>& limits) noexcept {
  const auto data = [](const std::optional<Vector<Joints>>& given) { return given ? given->data() : nullptr; };
  return {limits.max_velocity.data(), limits.max_acceleration.data(), limits.max_jerk.data(),
          data(limits.min_velocity),  data(limits.min_acceleration),  data(limits.min_position),
          data(limits.max_position)};
}

template <int Joints>
bool has_size(const Limits<Joints>& limits, int joints) noexcept {
  const auto fits = [joints](const std::optional<Vector<Joints>>& given) { return !given || given->size() == joints; };
  return limits.max_velocity.size() == joints && limits.max_acceleration.size() == joints &&
         limits.max_jerk.size() == joints && fits(limits.min_velocity) && fits(limits.min_acceleration) &&
         fits(limits.min_position) && fits(limits.max_position);
}

}  // namespace detail
}  // namespace cfs45
