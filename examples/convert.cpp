// Converts a path for the xArm6 beside a post, then splices a new path into the running motion.
#include <cfs45/convert.hpp>
#include <cstdio>
#include <vector>

namespace {

int report(const cfs45::Status& status) {
  std::fprintf(stderr, "%s\n", status.message().c_str());
  return 1;
}

}  // namespace

int main() {
  const cfs45::Robot robot = cfs45::Robot::xarm6();
  const cfs45::Limits<6> limits = robot.limits<6>();
  cfs45::Scene scene;
  if (const auto status = scene.add_box({0.7, 0, 0.3}, {0.1, 0.1, 0.6}); !status.ok()) return report(status);

  const std::vector<cfs45::Vector<6>> waypoints{
      cfs45::Vector<6>{-1.0, 0.2, -1.2, 0, 1.0, 0}, cfs45::Vector<6>{-0.5, -0.5, -0.9, 0, 1.4, 0},
      cfs45::Vector<6>{0.5, -0.5, -0.9, 0, 1.4, 0}, cfs45::Vector<6>{1.0, 0.2, -1.2, 0, 1.0, 0}};
  cfs45::ConvertOptions options;
  options.profile = cfs45::Profile::fast;
  options.max_tool_speed = 1.0;
  cfs45::Trajectory<6> trajectory;
  std::vector<double> times;
  cfs45::Status status = cfs45::convert(waypoints, limits, robot, scene, trajectory, options, &times);
  if (!status.ok()) return report(status);
  std::printf("%.3f s; passes waypoint 2 at %.3f s\n", trajectory.duration(), times[2]);

  const cfs45::State<6> now = trajectory.at(0.7);
  cfs45::Trajectory<6> braking, spliced;
  status = cfs45::stop(now, limits, braking);
  if (!status.ok()) return report(status);
  const cfs45::Vector<6> heading_for = braking.at(braking.duration()).position;
  options.start_velocity = now.velocity;
  options.start_acceleration = now.acceleration;
  status =
      cfs45::convert({now.position, heading_for, waypoints[1], waypoints[0]}, limits, robot, scene, spliced, options);
  if (!status.ok()) return report(status);
  std::printf("turns back at 0.7 s, and is home %.3f s later\n", spliced.duration());

  const bool is_continuous = (spliced.at(0).velocity - now.velocity).norm() < 1e-9;
  return is_continuous && spliced.at(spliced.duration()).position == waypoints[0] ? 0 : 1;
}
