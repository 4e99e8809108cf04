// The handles that more than one part of the C ABI reads.
#pragma once

#include <utility>

#include "boundary.hpp"
#include "cfs45/core/trajectory.hpp"
#include "cfs45/robot.hpp"
#include "cfs45/scene.hpp"

struct cfs45_robot {
  explicit cfs45_robot(cfs45::Robot made) : robot(std::move(made)), limits(robot.limits()) {}

  cfs45::Robot robot;
  cfs45::Limits<> limits;  // what cfs45_robot_limits points into
};

struct cfs45_scene {
  cfs45::Scene scene;
};

namespace cfs45::capi {

// A cfs45_trajectory is a Trajectory under another name, so that generators can lend out the one they hold.
inline Trajectory<>& unwrap(cfs45_trajectory* handle) noexcept { return *reinterpret_cast<Trajectory<>*>(handle); }
inline const Trajectory<>& unwrap(const cfs45_trajectory* handle) noexcept {
  return *reinterpret_cast<const Trajectory<>*>(handle);
}
inline cfs45_trajectory* wrap(Trajectory<>* trajectory) noexcept {
  return reinterpret_cast<cfs45_trajectory*>(trajectory);
}
inline const cfs45_trajectory* wrap(const Trajectory<>* trajectory) noexcept {
  return reinterpret_cast<const cfs45_trajectory*>(trajectory);
}

}  // namespace cfs45::capi
