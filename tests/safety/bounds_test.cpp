// The two bounds that the proofs rest on, each held against sampled motion.
#include "safety/arms.hpp"

namespace {

using namespace cfs45;
using namespace support;

TEST(Sag, HoldsForEveryCapsuleFromEveryFrameAndIsNearlyMet) {
  Draws draws(1);
  double tightest = 0;
  for (int round = 0; round < 1500; ++round) {
    const RandomArm arm(draws);
    const Trajectory<> move = arm.move(draws);
    const double length = move.duration() * draws.log_uniform(0.01, 1),
                 from = draws.uniform(0, move.duration() - length);
    const detail::Chain& chain = cfs45::detail::chain_of(arm.robot);
    detail::Chord chord(chain);
    chord.set(detail::Access::table(move), from, from + length);
    const int base = draws.chance(0.5) ? 0 : draws.below(arm.robot.joints());
    const std::vector<Rod> first = arm.rods(move.at(from).position, base);
    const std::vector<Rod> last = arm.rods(move.at(from + length).position, base);
    for (const double share : {0.1, 0.3, 0.5, 0.7, 0.9}) {
      const std::vector<Rod> between = arm.rods(move.at(from + share * length).position, base);
      for (int index = base; index < arm.robot.joints(); ++index) {
        const Capsule& shape = chain.capsules[index].shape;
        const double bound = chord.sag(detail::enclosing_radii(chain, index + 1, shape.a, shape.b), base);
        for (const auto end : {&Rod::a, &Rod::b}) {
          const double sag = (between[index].*end - (1 - share) * first[index].*end - share * last[index].*end).norm();
          ASSERT_LE(sag, bound + 1e-14) << "round " << round;
          if (sag > 1e-6) tightest = std::max(tightest, sag / bound);
        }
      }
    }
  }
  EXPECT_GT(tightest, 0.99);
}

TEST(Sag, CoversTheCornerOfAPolyline) {
  detail::PieceTable polyline(2, 2);
  polyline.push(0, {0, 1, {0, 0.1}});
  polyline.push(0, {1, 1, {0.1, -0.1}});
  polyline.set_last(0, {0, 0, 0});
  polyline.hold(1, {0, 0, 0});
  polyline.set_duration(2);
  detail::Chord chord(cfs45::detail::chain_of(Robot::planar()));
  chord.set(polyline, 0, 2);
  EXPECT_NEAR(chord.sag({2, 1}, 0), 0.2, 1e-9);
}

double sampled_tool_speed(const RandomArm& arm, const Trajectory<>& move, double time) {
  const State<> state = move.at(time);
  const auto tool = [&](double step) { return arm.rods(state.position + step * state.velocity).back().b; };
  return (tool(1e-6) - tool(-1e-6)).norm() / 2e-6;
}

TEST(ToolSpeedBound, IsAboveEverySampleAndWithinTwoPercent) {
  Draws draws(2);
  for (int round = 0; round < 300; ++round) {
    const RandomArm arm(draws);
    const Trajectory<> move = arm.move(draws);
    double bound = 0, peak = 0;
    ASSERT_TRUE(Certifier(arm.robot).tool_speed(move, bound).ok());
    const double limit = draws.uniform(0.7, 1.1) * bound;
    const double until =
        detail::ToolSpeed(arm.robot).holds_until(detail::Access::table(move), 0, move.duration(), limit);
    for (int sample = 0; sample <= 400; ++sample) {
      const double time = move.duration() * sample / 400, speed = sampled_tool_speed(arm, move, time);
      peak = std::max(peak, speed);
      ASSERT_TRUE(time >= until || speed <= limit + 1e-8) << "round " << round;
    }
    ASSERT_GE(bound, peak - 1e-8) << "round " << round;
    ASSERT_LE(bound, 1.02 * peak + 2e-4) << "round " << round;
    ASSERT_TRUE(until == move.duration() || sampled_tool_speed(arm, move, until) >= 0.99 * limit) << "round " << round;
  }
}

// At constant joint speeds the samples at the ends of a step say nothing of a peak between them.
TEST(ToolSpeedBound, FindsThePeaksOfASteadySpin) {
  const Robot robot = Robot::planar();
  Trajectory<2> spin;
  ASSERT_TRUE(spin.assign({{{0, 16 * M_PI, {0, 1}}}, {{0, 16 * M_PI, {M_PI, 1}}}}).ok());
  double bound = 0;
  ASSERT_TRUE(Certifier(robot).tool_speed(spin, bound).ok());
  EXPECT_GE(bound, 3);
  EXPECT_LE(bound, 3.04);
  EXPECT_LT(detail::ToolSpeed(robot).holds_until(detail::Access::table(spin), 0, spin.duration(), 2.99), M_PI);
}

}  // namespace
