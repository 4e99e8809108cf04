// Between the plain numbers of moves.hpp and the product's types.
#pragma once

#include "cfs45/core/limits.hpp"
#include "cfs45/core/state.hpp"
#include "support/moves.hpp"

namespace support {

/// A move as the product takes it. Optional limits are given only where they differ from their default.
template <int Joints = Eigen::Dynamic>
struct MoveInputs {
  cfs45::State<Joints> start, target;
  cfs45::Limits<Joints> limits;

  MoveInputs() = default;
  explicit MoveInputs(const Move& move) { set(move); }

  void set(const Move& move) {
    const auto fill = [&](cfs45::Vector<Joints>& vector, auto part, auto field) {
      vector.resize(static_cast<Eigen::Index>(move.size()));
      for (std::size_t joint = 0; joint < move.size(); ++joint) vector[joint] = move[joint].*part.*field;
    };
    const auto fill_state = [&](cfs45::State<Joints>& state, JointState JointMove::*part) {
      fill(state.position, part, &JointState::p);
      fill(state.velocity, part, &JointState::v);
      fill(state.acceleration, part, &JointState::a);
    };
    const auto fill_if = [&](auto& optional, double JointLimits::*field, auto differs) {
      if (std::none_of(move.begin(), move.end(), [&](const JointMove& joint) { return differs(joint.limits); })) {
        return optional.reset();
      }
      if (!optional) optional = cfs45::Vector<Joints>::Zero(static_cast<Eigen::Index>(move.size()));
      fill(*optional, &JointMove::limits, field);
    };
    fill_state(start, &JointMove::start);
    fill_state(target, &JointMove::target);
    fill(limits.max_velocity, &JointMove::limits, &JointLimits::v_max);
    fill(limits.max_acceleration, &JointMove::limits, &JointLimits::a_max);
    fill(limits.max_jerk, &JointMove::limits, &JointLimits::j_max);
    fill_if(limits.min_velocity, &JointLimits::v_min, [](const JointLimits& l) { return l.v_min != -l.v_max; });
    fill_if(limits.min_acceleration, &JointLimits::a_min, [](const JointLimits& l) { return l.a_min != -l.a_max; });
    fill_if(limits.min_position, &JointLimits::p_min, [](const JointLimits& l) { return !std::isinf(l.p_min); });
    fill_if(limits.max_position, &JointLimits::p_max, [](const JointLimits& l) { return !std::isinf(l.p_max); });
  }
};

template <int Joints>
JointState joint_state(const cfs45::State<Joints>& state, int joint) {
  return {state.position[joint], state.velocity[joint], state.acceleration[joint]};
}

/// What `audit` takes, from the product's types.
template <int Joints>
Move move_of(const cfs45::State<Joints>& start, const cfs45::State<Joints>& target, const cfs45::Limits<Joints>& l) {
  Move move;
  for (int j = 0; j < start.joints(); ++j) {
    JointLimits own = symmetric(l.max_velocity[j], l.max_acceleration[j], l.max_jerk[j]);
    if (l.min_velocity) own.v_min = (*l.min_velocity)[j];
    if (l.min_acceleration) own.a_min = (*l.min_acceleration)[j];
    if (l.min_position) own.p_min = (*l.min_position)[j];
    if (l.max_position) own.p_max = (*l.max_position)[j];
    move.push_back({joint_state(start, j), joint_state(target, j), own});
  }
  return move;
}

}  // namespace support
