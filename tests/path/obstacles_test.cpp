// Conversion for the xArm6 in a scene.
#include <map>

#include "cfs45/certify.hpp"
#include "helpers.hpp"

namespace path_test {
namespace {

Waypoint turned_to(double base, double shoulder = -0.3) { return Waypoint{{base, shoulder, -1.2, 0, 0.6, 0}}; }

Point3 flange_at(const Waypoint& position) { return xarm6_frames(position)[6].translation(); }

}  // namespace

TEST(ConvertInScene, PlannedPathsAreFreeAndNearlyAsQuickAsTotg) {
  const std::vector<PathCase> paths = planned_paths();
  ASSERT_EQ(paths.size(), 36U);
  struct Means {
    double fast = 0, smooth = 0, jerk_ratio = 0;
  };
  std::map<std::string, Means> groups;
  for (const PathCase& path : paths) {
    const cfs45::Trajectory<> fast = audited(path, Profile::fast).trajectory;
    const cfs45::Trajectory<> smooth = audited(path, Profile::smooth).trajectory;
    Means& means = groups[path.group];
    means.fast += fast.duration() / path.totg_duration / 12;
    means.smooth += smooth.duration() / path.totg_duration / 12;
    means.jerk_ratio += jerk_l1(smooth) / jerk_l1(fast) / 12;
  }
  for (const auto& [group, means] : groups) {
    EXPECT_LT(means.fast, 1.04) << group;
    EXPECT_LT(means.smooth, 1.35) << group;
    EXPECT_LT(means.jerk_ratio, 0.6) << group;
  }
}

TEST(ConvertInScene, PathsThatKeepTwoMillimetresConvertAndPassALaterCertificate) {
  cfs45::Certifier certifier(cfs45::Robot::xarm6());
  int blind_contacts = 0;
  for (int seed = 0; seed < 60; ++seed) {
    const PathCase path = grazing_path(seed);
    const Converted result = converted(path);
    ASSERT_EQ(path_fault(path, result), "") << "seed " << seed;
    cfs45::Certificate certificate;
    ASSERT_TRUE(certifier.certify(result.trajectory, scene_of(path), certificate, {path.options.margin}).ok());
    EXPECT_TRUE(certificate.free()) << "seed " << seed;
    PathCase blind = path;
    blind.bodies.clear();
    blind_contacts += path_fault(path, converted(blind)) == "contact" ? 1 : 0;
  }
  EXPECT_GT(blind_contacts, 15) << "too few of the obstacles are in the way of a cut";
}

TEST(ConvertInScene, ABlockedCutIsShrunkAndStillTakenAtSpeed) {
  PathCase path = xarm6_path({turned_to(-1), turned_to(0), turned_to(0, 0.7)});
  path.options.max_deviation = 0.3;
  const Converted open = audited(path, Profile::fast);
  const Point3 center(0.47, -0.05, 0.57);
  double radius = INFINITY;
  for (const Waypoint& position : divided(path.waypoints, 0.004)) {
    radius = std::min(radius, clearance(xarm6_rods(position), {Body::sphere(center, 0)}) - 0.002);
  }
  path.bodies = {Body::sphere(center, radius)};
  ASSERT_EQ(path_fault(path, open), "contact");
  const Converted tight = audited(path, Profile::fast);
  EXPECT_GT(speed_at(tight, tight.times[1]), 0.3);
}

TEST(ConvertInScene, APathInCollisionIsRefusedWithItsPlace) {
  PathCase path = xarm6_path({turned_to(-1), turned_to(-1), turned_to(-0.5), turned_to(0.5), turned_to(1)});
  path.bodies = {Body::sphere({2, 2, 2}, 0.1), Body::sphere(flange_at(turned_to(0)), 0.001)};
  const cfs45::Status status = converted(path).status;
  EXPECT_EQ(status.code, Code::collision);
  EXPECT_EQ(status.segment, 2);
  EXPECT_GE(status.link, 5);
  EXPECT_EQ(status.obstacle, 1);

  path.waypoints = divided({turned_to(-1), turned_to(1)}, 0.0004);
  const int segment = converted(path).status.segment;
  ASSERT_GT(segment, 1500);
  EXPECT_GT(xarm6_clearance(path.waypoints[segment], path.bodies), 0);
  EXPECT_LT(xarm6_clearance(path.waypoints[segment + 1], path.bodies), 1e-4);

  path.waypoints = {turned_to(0)};
  EXPECT_EQ(converted(path).status.code, Code::collision);
  EXPECT_EQ(converted(path).status.waypoint, 0);
}

TEST(ConvertInScene, ACollisionIsRefusedEvenWhereACutWouldAvoidIt) {
  PathCase path = xarm6_path({turned_to(-1), turned_to(0), turned_to(-1)});
  path.bodies = {Body::box({0.6, 0.1, 0.5}, {0.6, 0.001, 0.6})};
  while (xarm6_clearance(path.waypoints[1], path.bodies) > -0.001) path.waypoints[1][0] += 0.001;
  EXPECT_EQ(converted(path).status.code, Code::collision);
}

TEST(ConvertInScene, SelfCollisionAndTheMarginAreRefusedToo) {
  const Waypoint folded{{0, 1.5, 0.1, 0, 0, 0}};
  ASSERT_LT(xarm6_clearance(folded, {}), 0);
  const cfs45::Status status = converted(xarm6_path({turned_to(0), folded})).status;
  EXPECT_EQ(status.code, Code::collision);
  EXPECT_GE(status.other_link, 0);
  EXPECT_EQ(status.obstacle, -1);

  PathCase path = xarm6_path({turned_to(-1), turned_to(1)});
  path.bodies = {Body::box({0, 0, 1.5}, {3, 3, 0.1})};
  path.bodies[0].center.z() -= clearance(xarm6_rods(turned_to(0)), path.bodies) - 0.01;
  path.options.margin = 0.008;
  audited(path, Profile::fast);
  path.options.margin = 0.011;
  EXPECT_EQ(converted(path).status.code, Code::collision);
}

TEST(ConvertInScene, AMovingObstacleMustBeUnableToReachTheArm) {
  const PathCase path = xarm6_path({turned_to(-1), turned_to(1)});
  cfs45::Trajectory<> trajectory;
  const auto convert_with = [&](double max_speed) {
    cfs45::Scene scene;
    EXPECT_TRUE(scene.add_sphere({1.5, 0, 0.5}, 0.1, max_speed).ok());
    return cfs45::convert(path.waypoints, path.limits, cfs45::Robot::xarm6(), scene, trajectory);
  };
  EXPECT_TRUE(convert_with(0.1).ok());
  EXPECT_EQ(convert_with(2).code, Code::not_certified);
  EXPECT_EQ(convert_with(2).obstacle, 0);
}

TEST(ConvertInScene, TheToolSpeedLimitIsHeldAndUsed) {
  std::vector<PathCase> paths = planned_paths();
  paths.resize(6);
  for (PathCase& path : paths) {
    const Converted unlimited = audited(path, Profile::fast);
    ASSERT_GT(peak_tool_speed(unlimited.trajectory), 1.2) << path.name;
    path.options.max_tool_speed = 0.5;
    audited(path, Profile::smooth);
    const Converted limited = audited(path, Profile::fast);
    EXPECT_GT(peak_tool_speed(limited.trajectory), 0.47) << path.name;
    const Waypoints steps = divided(path.waypoints, 0.01);
    double least = 0;
    for (std::size_t index = 1; index < steps.size(); ++index) {
      least += std::max((flange_at(steps[index]) - flange_at(steps[index - 1])).norm() / 0.5,
                        (steps[index] - steps[index - 1]).cwiseAbs().maxCoeff() / 3.14);
    }
    EXPECT_LT(limited.trajectory.duration(), 1.25 * least) << path.name;
  }
}

}  // namespace path_test
