// Bad input gets its cause and place, and changes nothing.
#include <functional>

#include "helpers.hpp"

namespace path_test {
namespace {

/// The planar arm without a joint range.
cfs45::Robot endless_arm() {
  const cfs45::Robot planar = cfs45::Robot::planar();
  cfs45::Robot robot;
  for (int index = 0; index < planar.joints(); ++index) {
    cfs45::Joint joint = planar.joint(index);
    joint.min_position = -INFINITY;
    joint.max_position = INFINITY;
    EXPECT_TRUE(robot.add_joint(joint).ok());
    EXPECT_TRUE(robot.add_capsule(index + 1, planar.capsules(index + 1)[0]).ok());
  }
  return robot;
}

void refusal(Code code, const char* words, const std::function<void(PathCase&)>& spoil) {
  PathCase path = plain_path(in_plane({{0, 0}, {1, 0}, {1, 1}, {0, 1}}));
  const Converted before = converted(path);
  Converted after = before;
  spoil(path);
  const cfs45::Status status =
      path.is_xarm6
          ? cfs45::convert(path.waypoints, path.limits, endless_arm(), {}, after.trajectory, path.options, &after.times)
          : cfs45::convert(path.waypoints, path.limits, after.trajectory, path.options, &after.times);
  EXPECT_EQ(status.code, code) << words;
  EXPECT_NE(status.message().find(words), std::string::npos) << status.message();
  EXPECT_EQ(after.times, before.times);
  EXPECT_EQ(after.trajectory.at(0.5).position, before.trajectory.at(0.5).position);
}

}  // namespace

TEST(ConvertRefuses, NumbersThatAreNone) {
  constexpr Code invalid = Code::invalid_argument;
  for (const double bad : {double{NAN}, double{INFINITY}, -double{INFINITY}, 1e31}) {
    refusal(invalid, "joint 1, waypoint 2", [&](PathCase& p) { p.waypoints[2][1] = bad; });
    refusal(invalid, "max_velocity", [&](PathCase& p) { p.limits.max_velocity[0] = bad; });
    refusal(invalid, "max_jerk", [&](PathCase& p) { p.limits.max_jerk[0] = bad; });
    refusal(invalid, "max_deviation", [&](PathCase& p) { p.options.max_deviation = bad; });
    refusal(invalid, "margin", [&](PathCase& p) { p.options.margin = bad; });
    refusal(invalid, "start", [&](PathCase& p) { p.options.start_velocity = Waypoint{{0, bad}}; });
    refusal(invalid, "start", [&](PathCase& p) { p.options.start_acceleration = Waypoint{{bad, 0}}; });
  }
  for (const double bad : {double{NAN}, 0.0, -1.0}) {
    refusal(invalid, "max_segment", [&](PathCase& p) { p.options.max_segment = bad; });
    refusal(invalid, "max_tool_speed must", [&](PathCase& p) { p.options.max_tool_speed = bad; });
  }
  refusal(invalid, "max_deviation", [](PathCase& p) { p.options.max_deviation = -1e-9; });
  refusal(invalid, "max_acceleration", [](PathCase& p) { p.limits.max_acceleration[1] = -1; });
  refusal(invalid, "profile", [](PathCase& p) { p.options.profile = static_cast<Profile>(2); });
  for (const int stop : {-1, 4}) refusal(invalid, "a stop", [&](PathCase& p) { p.options.stops = {stop}; });
}

TEST(ConvertRefuses, WrongSizes) {
  refusal(Code::invalid_argument, "no waypoints", [](PathCase& p) { p.waypoints.clear(); });
  refusal(Code::size_mismatch, "waypoint 3", [](PathCase& p) { p.waypoints[3] = Waypoint::Zero(3); });
  refusal(Code::size_mismatch, "limits", [](PathCase& p) { p.limits.min_position = Waypoint::Zero(1); });
  refusal(Code::size_mismatch, "joint count", [](PathCase& p) { p.limits = {}; });
  refusal(Code::size_mismatch, "start_velocity", [](PathCase& p) { p.options.start_velocity = Waypoint::Zero(1); });
  refusal(Code::size_mismatch, "robot", [](PathCase& p) { p = xarm6_path({Waypoint::Zero(6)}); });
}

TEST(ConvertRefuses, WhatIsTooLarge) {
  refusal(Code::capacity_exceeded, "waypoints", [](PathCase& p) { p.waypoints.resize(cfs45::max_waypoints + 1); });
  refusal(Code::capacity_exceeded, "segments", [](PathCase& p) { p.options.max_segment = 1e-300; });
  refusal(Code::not_certified, "too long", [](PathCase& p) {
    p.is_xarm6 = true;
    p.waypoints[1][0] = 1e12;
  });
}

TEST(ConvertRefuses, RobotOptionsWithoutARobot) {
  refusal(Code::invalid_argument, "need a robot", [](PathCase& p) { p.options.margin = 0.01; });
  refusal(Code::invalid_argument, "need a robot", [](PathCase& p) { p.options.max_tool_speed = 1; });
}

TEST(ConvertRefuses, WaypointsBeyondTheRobotsRangeThoughTheLimitsHaveNone) {
  PathCase path = plain_path({Waypoint{{-1.5, -0.3, -1.2, 0, 0.6, 0}}, Waypoint{{7, -0.3, -1.2, 0, 0.6, 0}}});
  EXPECT_TRUE(converted(path).status.ok());
  path.is_xarm6 = true;
  EXPECT_EQ(converted(path).status.message(), "a waypoint lies outside the joint's range: joint 0, waypoint 1");
}

TEST(ConvertRefuses, PathsThatTheLimitsForbid) {
  refusal(Code::unreachable, "range: joint 1, waypoint 2", [](PathCase& p) {
    p.limits.max_position = Waypoint{{1, 0.5}};
  });
  refusal(Code::unreachable, "locks: joint 1, segment 1", [](PathCase& p) { p.limits.max_jerk[1] = 0; });
  refusal(Code::unreachable, "forbids: joint 0, segment 2",
          [](PathCase& p) { p.limits.min_velocity = Waypoint::Zero(2); });
}

}  // namespace path_test
