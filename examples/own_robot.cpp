// Loads an arm from its URDF, puts a part in its gripper, and asks how far that is from a table.
#include <cfs45/scene.hpp>
#include <cfs45/urdf.hpp>
#include <cstdio>

int main() try {
  cfs45::UrdfOptions options;
  options.tip_link = "hand";
  options.srdf = "examples/data/arm/arm.srdf";
  options.joint_limits = "examples/data/arm/joint_limits.yaml";
  options.default_max_jerk = 200;  // for the joints that the file gives none
  cfs45::Robot robot = cfs45::read_urdf("examples/data/arm/arm.urdf", options);
  const cfs45::Limits<3> limits = robot.limits<3>();

  const cfs45::Capsule part{{0, 0, 0.04}, {0, 0, 0.1}, 0.01};  // in the hand's frame
  const cfs45::Status held = robot.attach("part", robot.find_link("hand"), {part});
  cfs45::Scene scene;
  const cfs45::Status table = scene.add_box({0, 0, -0.05}, {2, 2, 0.1});
  if (!held.ok() || !table.ok()) return 1;
  if (!scene.allow_contact(held.link, table.obstacle).ok()) return 1;  // the part may be set down

  std::vector<cfs45::Capsule> capsules;
  if (!robot.place_capsules(Eigen::Vector3d(0.5, -1, 0.1), capsules).ok()) return 1;
  const double distance = cfs45::separate(capsules.back(), scene.obstacle(table.obstacle)).distance;

  std::printf("%d joints, %zu capsules; the part is %.3f m above the table\n", robot.joints(), capsules.size(),
              distance);
  return std::abs(distance - 0.1) < 1e-6 && limits.max_jerk == Eigen::Vector3d(200, 200, 60) ? 0 : 1;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
