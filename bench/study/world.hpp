#pragma once

#include <stdexcept>

#include "cfs45/robot.hpp"
#include "cfs45/scene.hpp"
#include "study/scenario.hpp"

namespace study {

/// For calls that can fail only through a fault in the study or the library.
inline cfs45::Status require(const cfs45::Status& status) {
  if (!status.ok()) throw std::runtime_error(status.message());
  return status;
}

/// The library counts the base as link 0, so the arm's link i is its link i + 1.
inline cfs45::Robot make_robot(const Arm& arm) {
  cfs45::Robot robot;
  for (const Link& link : arm.links) {
    cfs45::Joint joint;
    joint.origin = Eigen::Translation3d(link.offset) * Eigen::AngleAxisd(link.roll, Eigen::Vector3d::UnitX());
    const int added = require(robot.add_joint(joint)).link;
    (void)require(robot.add_capsule(added, {link.a, link.b, link.radius}));
    for (int other = 0; other + 1 < added; ++other) (void)require(robot.allow_self_contact(other, added));
  }
  for (const auto& pair : arm.self_pairs) {
    (void)require(robot.allow_self_contact(pair.first + 1, pair.second + 1, false));
  }
  return robot;
}

/// The scenario as the library is told it: a robot, and the obstacles at their last sighting.
class World {
 public:
  explicit World(const Scenario& scenario) : scenario_(scenario), robot_(make_robot(scenario.arm)) {
    for (const Obstacle& obstacle : scenario.obstacles) {
      const int id = require(scene_.add_box(obstacle.center(0), obstacle.size, obstacle.max_speed)).obstacle;
      for (int link = 0; link < scenario.arm.joints(); ++link) {
        (void)require(scene_.allow_contact(link + 1, id, !obstacle.can_touch(link)));
      }
    }
  }

  void sight(double time) {
    int id = 0;
    for (const Obstacle& obstacle : scenario_.obstacles) (void)require(scene_.move(id++, obstacle.center(time)));
    observed_at_ = time;
  }

  const Scenario& scenario() const { return scenario_; }
  const cfs45::Robot& robot() const { return robot_; }
  /// An obstacle's id is its index in the scenario.
  const cfs45::Scene& scene() const { return scene_; }
  double observed_at() const { return observed_at_; }

 private:
  const Scenario& scenario_;
  cfs45::Robot robot_;
  cfs45::Scene scene_;
  double observed_at_ = 0;
};

}  // namespace study
