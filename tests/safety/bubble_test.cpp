#include "safety/arms.hpp"
#include "support/allocations.hpp"

namespace {

using namespace cfs45;
using namespace support;

TEST(Bubble, MeasuresWhatTheOracleAndTheCertifierDo) {
  Draws draws(3);
  Bubble bubble(xarm6());
  Certifier certifier(xarm6());
  for (int round = 0; round < 200; ++round) {
    const std::vector<Body> bodies{table(), Body::sphere(any_point(draws, 0.8), 0.1),
                                   Body::box(any_point(draws, 0.8), {0.1, 0.2, 0.3})};
    const Scene scene = scene_of(bodies);
    const Angles root = any_pose(draws);
    Clearance least;
    ASSERT_TRUE(bubble.measure(root, scene).ok() && certifier.clearance(root, scene, least).ok());
    const double truth = xarm6_clearance(root, bodies);
    if (truth <= 0) {
      EXPECT_LE(least.distance, 0);
      EXPECT_EQ(bubble.spine(swing_end), 0);
      continue;
    }
    EXPECT_NEAR(least.distance, truth, 1e-7);
    EXPECT_NEAR(bubble.clearance().distance, truth, 1e-7);
    EXPECT_EQ(bubble.clearance().obstacle, least.obstacle);
    EXPECT_NEAR(bubble.clearance(6), clearance(std::array{xarm6_rods(root).back()}, bodies), 1e-7);
  }
}

TEST(Bubble, GeneralizedSpinesAreFreeAndLongerThanPlainOnes) {
  Draws draws(4);
  double plain = 0, generalized = 0;
  for (int round = 0; round < 400; ++round) {
    const RandomArm arm(draws, true);
    const std::vector<Body> bodies{Body::sphere(any_point(draws, 1), 0.1),
                                   Body::box(any_point(draws, 1), {0.5, 0.001, 0.5})};
    const Trajectory<> move = arm.move(draws);
    const Eigen::VectorXd root = move.at(0).position, toward = move.at(move.duration()).position;
    Bubble bubble(arm.robot);
    ASSERT_TRUE(bubble.measure(root, scene_of(bodies)).ok());
    double share = bubble.spine(toward);
    plain += share;
    for (int step = 0; step < 20; ++step) {
      ASSERT_TRUE(bubble.move(root + share * (toward - root)).ok());
      share += (1 - share) * bubble.spine(toward);
    }
    generalized += share;
    for (int sample = 1; sample <= 20 && share > 0; ++sample) {
      const std::vector<Rod> rods = arm.rods(root + share * sample / 20 * (toward - root));
      ASSERT_GT(clearance(rods, bodies, 1e-3), -1e-12) << "round " << round;
      for (const Rod& rod : rods) {
        for (int inner = 0; inner + 2 < rod.link; ++inner) ASSERT_GT(distance(rod, rods[inner], 1e-3), -1e-12);
      }
    }
  }
  EXPECT_GT(generalized, 1.5 * plain);
}

TEST(Bubble, HasThePapersRadiiAndSpine) {
  const Robot robot = Robot::planar();
  const Scene scene = scene_of({Body::sphere({0, 3, 0}, 0.475)});
  Bubble bubble(robot);
  const Vector<2> root(M_PI / 2, M_PI / 2), toward(0, M_PI / 2);
  EXPECT_EQ(bubble.spine(toward), 0);
  EXPECT_EQ(bubble.move(root).code, Code::invalid_argument);
  ASSERT_TRUE(bubble.measure(root, scene).ok());
  EXPECT_NEAR(bubble.radius(0, 2), std::sqrt(2), 1e-12);
  EXPECT_NEAR(bubble.radius(1, 2), 1, 1e-12);
  EXPECT_EQ(bubble.radius(1, 1), 0);
  EXPECT_NEAR(bubble.spine(toward), 1.5 / (std::sqrt(2) * M_PI / 2), 1e-9);
  EXPECT_EQ(allocations_in([&] { EXPECT_TRUE(bubble.measure(toward, scene).ok() && bubble.move(root).ok()); }), 0);
  EXPECT_EQ(bubble.measure(Vector<2>(0, NAN), scene).joint, 1);
  EXPECT_EQ(bubble.measure(Vector<3>::Zero(), scene).code, Code::size_mismatch);
}

TEST(Bubble, RefusesMorePairsThanItCanHold) {
  Robot robot = Robot::planar();
  for (int added = 0; added < 100; ++added) ASSERT_TRUE(robot.add_capsule(2, {{0, 0, 0}, {1, 0, 0}, 0.01}).ok());
  Scene scene;
  while (scene.size() < Scene::max_obstacles) ASSERT_TRUE(scene.add_sphere({9, 0, 0}, 1).ok());
  EXPECT_EQ(Bubble(robot).measure(Vector<2>::Zero(), scene).code, Code::capacity_exceeded);
}

}  // namespace
