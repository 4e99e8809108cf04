// The safe generator's allowances for noise and rounding: each must be enough, and none may add up to a breach.
#include "safety/arms.hpp"

namespace {

using namespace cfs45;
using namespace support;

Vector<1> one(double x) { return Vector<1>::Constant(x); }

/// A ball of 5 cm radius that slides along x.
Robot slider(double min_position = -10, double max_position = 10) {
  Joint joint;
  joint.type = JointType::prismatic;
  joint.axis = Point3::UnitX();
  joint.min_position = min_position;
  joint.max_position = max_position;
  joint.max_velocity = 1;
  joint.max_acceleration = 2;
  joint.max_jerk = 40;
  Robot robot;
  EXPECT_TRUE(robot.add_joint(joint).ok());
  EXPECT_TRUE(robot.add_capsule(1, {Point3::Zero(), Point3::Zero(), 0.05}).ok());
  return robot;
}

TEST(Noise, ThatIsDeclaredNeverBrakesTheArmBeforeAFollower) {
  constexpr double speed = 0.8, noise = 0.003;
  const Robot robot = slider();
  SafeOptions options;
  options.profile = Profile::fast;
  options.max_noise = noise;
  for (int millimetres = 170; millimetres < 300; millimetres += 2) {
    SafeGenerator<1> generator(robot, robot.limits<1>(), one(0), options);
    for (int cycle = 0; cycle < 400; ++cycle) {
      const double now = cycle * options.period, front = -0.05 - 0.001 * millimetres + speed * now * (1 - 1e-9);
      const State<1> arm = generator.at(now);
      if (front >= arm.position[0] - 0.05) {
        ASSERT_EQ(arm.velocity[0], 0) << millimetres;
        break;
      }
      const Body seen = Body::sphere({front - 0.1, 0, 0}, cycle % 7 == 6 ? 0.1 + noise : 0.1);
      ASSERT_TRUE(generator.update(now, State<1>(one(3)), scene_of({seen}, speed), now).safe()) << millimetres;
    }
  }
}

TEST(Noise, TakesNoRoomBesideAWall) {
  const Robot robot = slider();
  SafeOptions options;
  options.max_noise = 0.1;
  SafeGenerator<1> generator(robot, robot.limits<1>(), one(0), options);
  const Scene wall = scene_of({Body::box({1.56, 0, 0}, {1, 1, 1})});
  EXPECT_EQ(generator.update(0, State<1>(one(1)), wall, 0).verdict, SafeVerdict::reaches);
}

TEST(Margin, IsNotUsedUpByDipsThatReplaceEachOther) {
  const Robot robot = slider();
  SafeOptions options;
  options.margin = 0.005;
  SafeGenerator<1> generator(robot, robot.limits<1>(), one(0), options);
  const Scene wall = scene_of({Body::box({0.56, 0, 0}, {1, 1, 1})});
  Options slowly;
  slowly.min_duration = 0.1;
  double now = 0, spare = 0.005;
  for (int dip = 0; dip < 60; ++dip) {
    const double depth = spare > 2e-4 ? spare - 1.5e-4 : spare > 1e-6 ? 0.4 * spare : 8e-5;
    const State<1> here(generator.at(now).position), turn(here.position + one(depth));
    Trajectory<1> in, out, both;
    ASSERT_TRUE(generate(here, turn, robot.limits<1>(), in, slowly).ok());
    ASSERT_TRUE(generate(turn, here, robot.limits<1>(), out, slowly).ok());
    Piece back = out.pieces(0)[0];
    back.start = in.duration();
    ASSERT_TRUE(both.assign({{in.pieces(0)[0], back}}).ok());
    generator.update(now, both, wall, now);
    now += in.duration();
    spare = 0.005 - generator.at(now).position[0];
    ASSERT_GT(spare, 0) << dip;
  }
  EXPECT_LT(spare, 1e-4);
}

TEST(HugeLimit, OnOneSideDoesNotLoosenTheOtherForACallersTrajectory) {
  const Robot robot = slider();
  for (const double none : {-1e9, -1e10, -1e30}) {
    Limits<1> limits = robot.limits<1>();
    limits.min_velocity = one(none);
    SafeGenerator<1> generator(robot, limits, one(0));
    limits.max_velocity = one(1.001);
    Trajectory<1> too_fast;
    ASSERT_TRUE(generate(State<1>(one(0)), State<1>(one(9)), limits, too_fast).ok());
    EXPECT_FALSE(generator.update(0, too_fast, Scene(), 0).status.ok()) << none;
  }
}

TEST(HugeLimit, OnOneEndOfTheRangeDoesNotMoveAStartNearTheOther) {
  const Limits<1> limits = slider(-1e9, 1).limits<1>();
  Options ramps;
  ramps.profile = Profile::fast;
  Trajectory<1> motion;
  ASSERT_TRUE(stop(State<1>(one(0), one(1)), limits, motion, ramps).ok());
  const double needed = motion.at(motion.duration()).position[0];
  for (const double excess : {1e-4, 3e-4, 9e-4}) {
    const State<1> start(one(1 - needed + excess), one(1));
    const Code code = stop(start, limits, motion, ramps).code;
    EXPECT_EQ(code, motion.extrema(0).max > 1 + 2e-5 ? Code::overrun : Code::ok) << excess;
    EXPECT_EQ(motion.at(0).position, start.position) << excess;
  }
}

TEST(SmallMaxWork, DoesNotBrakeTheArmInAnUnchangedScene) {
  for (int seed = 1; seed <= 150; ++seed) {
    HuntRules rules;
    rules.max_work = 60;
    ASSERT_EQ(Hunt(seed, rules).run().fault, "") << "seed " << seed;
  }
}

}  // namespace
