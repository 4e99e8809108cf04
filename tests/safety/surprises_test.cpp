// Sightings that break the promise's assumptions: the generator must notice, and make nothing worse.
#include "safety/arms.hpp"

namespace {

using namespace cfs45;
using namespace support;

/// Small boxes 1 cm under the hand's swing, `count` along each side.
Scene floor_of_voxels(int count) {
  double lowest = 1;
  for (const Rod& rod : xarm6_rods(swing_start)) {
    if (rod.link > 3) lowest = std::min(lowest, std::min(rod.a.z(), rod.b.z()) - rod.radius);
  }
  Scene scene;
  const double edge = 1.0 / count;
  for (int row = 0; row < count; ++row) {
    for (int column = 0; column < count; ++column) {
      const Point3 center((row + 0.5) * edge - 0.2, (column + 0.5) * 1.4 * edge - 0.7, lowest - 0.01 - edge / 2);
      if (center.head<2>().norm() < 0.25 + edge) continue;
      EXPECT_TRUE(scene.add_box(center, {edge, 1.4 * edge, edge}).ok());
    }
  }
  return scene;
}

TEST(Surprise, ThatHidesInASceneTooCrowdedToCheckStillStopsTheArm) {
  const Body box = Body::box({0.45, 0.3, 0.45}, {0.2, 0.2, 0.4});
  for (const auto& [work, count] : {std::pair{200, 30}, {400, 30}, {400, 100}, {1000, 100}}) {
    SafeOptions options;
    options.max_work = work;
    Drive drive(swing_start, options);
    ASSERT_EQ(drive.run(State<6>(swing_end), {}, 0.2).verdict, SafeVerdict::reaches);
    Scene scene = floor_of_voxels(count);
    ASSERT_TRUE(box.add_to(scene, 0).ok());
    EXPECT_NE(drive.run(State<6>(swing_end), scene, 2).verdict, SafeVerdict::reaches) << work;
    EXPECT_GT(drive.least_clearance({box}, 0.01), 0) << work;
  }
}

TEST(Surprise, GetsItsMarginThoughThePlanBeganInsideAnother) {
  SafeOptions options;
  options.margin = 0.05;
  const Robot robot = Robot::planar();
  SafeGenerator<2> generator(robot, robot.limits<2>(), {0, 0}, options);
  Scene scene = scene_of({Body::sphere({1.5, -0.1, 0}, 0.05)});
  const Body ball = Body::sphere({0, 2.076, 0}, 0.05);
  for (int cycle = 0; cycle < 500; ++cycle) {
    const double now = cycle * options.period;
    ASSERT_TRUE(cycle != 10 || ball.add_to(scene, 0).ok());
    ASSERT_TRUE(generator.update(now, State<2>(Vector<2>(2.5, 0)), scene, now).safe());
    ASSERT_GT(clearance(planar_rods(generator.at(now).position), {ball}, 0.1), options.margin);
  }
  EXPECT_GT(generator.at(2).position[0], 1);
}

/// A wall 3 mm beyond all that a motion sweeps along one axis, and the time at which the arm is nearest to it.
std::pair<Body, double> wall_beside(const Trajectory<6>& motion, const Point3& outward) {
  double farthest = -1, nearest_at = 0;
  for (int sample = 0; sample <= 200; ++sample) {
    const double time = motion.duration() * sample / 200;
    for (const Rod& rod : xarm6_rods(motion.at(time).position)) {
      const double reach = std::max(outward.dot(rod.a), outward.dot(rod.b)) + rod.radius;
      if (rod.link == 0 || reach <= farthest) continue;
      farthest = reach;
      nearest_at = time;
    }
  }
  return {Body::box((farthest + 2.003) * outward, {4, 4, 4}), nearest_at};
}

TEST(Surprise, DoesNotSwerveTheArmIntoAWallThatAnotherStopClears) {
  Draws draws(3);
  int saved = 0;
  for (int round = 0; round < 400; ++round) {
    const Angles from = upright_pose(draws), to = upright_pose(draws);
    Drive drive(from, {0.004, round % 2 == 0 ? Profile::smooth : Profile::fast});
    if (drive.update(State<6>(to), {}).verdict != SafeVerdict::reaches) continue;
    const int axis = draws.below(3);
    const auto beside = wall_beside(drive.generator.plan(), draws.sign() * Point3::Unit(axis));
    Scene scene = scene_of({beside.first});
    ASSERT_TRUE(scene.add_sphere({0, 0, 1}, 0.02, 100).ok());
    const double now = std::max(0.05, beside.second - draws.uniform(0.05, 0.3));
    const State<6> arm = drive.generator.at(now);
    if (drive.generator.update(now, State<6>(to), scene, now).verdict != SafeVerdict::braking) continue;

    const auto gap_of = [&](const Trajectory<6>& motion) {
      double gap = 0.001;
      for (int sample = 0; sample <= 40; ++sample) {
        gap = clearance(xarm6_rods(motion.at(motion.duration() * sample / 40).position), {beside.first}, gap);
      }
      return gap;
    };
    const auto gap_with = [&](Profile profile, Sync sync) {
      Trajectory<6> other;
      EXPECT_TRUE(stop(arm, xarm6().limits<6>(), other, {profile, Search::exact, sync}).ok());
      return gap_of(other);
    };
    if (gap_with(Profile::fast, Sync::none) > 0 || gap_with(Profile::fast, Sync::time) < 0.001) continue;
    ++saved;
    EXPECT_GT(gap_of(drive.generator.plan()), 0) << "round " << round;
  }
  EXPECT_GT(saved, 0);
}

}  // namespace
