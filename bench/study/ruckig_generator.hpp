#pragma once

#include <ruckig/ruckig.hpp>
#include <vector>

#include "cfs45/core/trajectory.hpp"
#include "study/scenario.hpp"

namespace study {

/// Ruckig at its best: a joint count fixed at compile time, and every object reused.
template <int Joints>
class RuckigGenerator {
 public:
  RuckigGenerator() : rows_(Joints) {
    input_.max_velocity.fill(max_velocity);
    input_.max_acceleration.fill(max_acceleration);
    input_.max_jerk.fill(max_jerk);
  }

  bool calculate(const cfs45::State<Joints>& start, const cfs45::State<Joints>& target) {
    for (int joint = 0; joint < Joints; ++joint) {
      input_.current_position[joint] = start.position[joint];
      input_.current_velocity[joint] = start.velocity[joint];
      input_.current_acceleration[joint] = start.acceleration[joint];
      input_.target_position[joint] = target.position[joint];
      input_.target_velocity[joint] = target.velocity[joint];
      input_.target_acceleration[joint] = target.acceleration[joint];
    }
    return solver_.calculate(input_, motion_) >= ruckig::Result::Working;
  }

  /// The last result's constant-jerk segments as the pieces of a trajectory.
  bool convert(cfs45::Trajectory<Joints>& trajectory) {
    const auto sections = motion_.get_profiles();
    for (int joint = 0; joint < Joints; ++joint) fill(rows_[joint], sections[0][joint], motion_.get_duration());
    return trajectory.assign(rows_).ok();
  }

 private:
  static void fill(std::vector<cfs45::Piece>& row, const ruckig::Profile& profile, double duration) {
    row.clear();
    double time = 0;
    const auto add = [&](double length, double p, double v, double a, double jerk) {
      length = std::min(length, duration - time);
      if (length <= 0) return;
      row.push_back({time, length, {p, v, a / 2, jerk / 6, 0, 0}});
      time += length;
    };
    const auto& brake = profile.brake;
    for (std::size_t i = 0; i < brake.t.size() && brake.duration > 0; ++i) {
      add(brake.t[i], brake.p[i], brake.v[i], brake.a[i], brake.j[i]);
    }
    for (std::size_t i = 0; i < profile.t.size(); ++i) {
      add(profile.t[i], profile.p[i], profile.v[i], profile.a[i], profile.j[i]);
    }
    // A joint's segments can end early; Ruckig then holds its acceleration.
    constexpr double rounding = 1e-13;  // of the duration
    if (row.empty() || duration - time > rounding * duration) {
      row.push_back({time, duration - time, {profile.p.back(), profile.v.back(), profile.a.back() / 2, 0, 0, 0}});
    }
  }

  ruckig::Ruckig<Joints> solver_;
  ruckig::InputParameter<Joints> input_;
  ruckig::Trajectory<Joints> motion_;
  std::vector<std::vector<cfs45::Piece>> rows_;
};

}  // namespace study
