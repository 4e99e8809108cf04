#include "cfs45/online.hpp"

#include "moves/fixture.hpp"
#include "support/allocations.hpp"

namespace moves_test {
namespace {

/// A control loop that judges the generator by its set-points alone.
class Loop {
 public:
  Loop(const Move& move, const cfs45::Options& loop_options, double period = 0.004)
      : in(move),
        options(loop_options),
        generator(period, static_cast<int>(move.size())),
        move_(move),
        period_(period) {}

  testing::AssertionResult update() {
    return checked([&] { return generator.update(in.start, in.target, in.limits, options); });
  }
  testing::AssertionResult stop() {
    return checked([&] { return generator.stop(in.start, in.limits, options); });
  }

  bool is_on_target() const {
    return in.start.position == in.target.position && in.start.velocity == in.target.velocity &&
           in.start.acceleration == in.target.acceleration;
  }

  MoveInputs<> in;  ///< Its start is the running state.
  cfs45::Options options;
  cfs45::OnlineGenerator<> generator;

 private:
  template <class Call>
  testing::AssertionResult checked(Call call) {
    for (int joint = 0; joint < in.start.joints(); ++joint) move_[joint].start = support::joint_state(in.start, joint);
    cfs45::Status status;
    if (support::allocations_in([&] { status = call(); }) > 0) return testing::AssertionFailure() << "it allocates";
    const char* fault = status.code == Code::ok ? nullptr : status.reason;
    for (int joint = 0; joint < in.start.joints() && fault == nullptr; ++joint) {
      fault = fault_in_step(move_[joint].start, support::joint_state(in.start, joint), move_[joint].limits);
    }
    if (fault == nullptr) return testing::AssertionSuccess();
    return testing::AssertionFailure() << fault << "\n" << support::describe(Request{move_, options});
  }

  const char* fault_in_step(const JointState& from, const JointState& to, const JointLimits& l) const {
    const auto outside = [](double x, double low, double high) { return !(x >= low - 1e-10 && x <= high + 1e-10); };
    if (outside(to.p, l.p_min, l.p_max)) return "it leaves the range";
    if (outside(to.v, l.v_min, l.v_max) || outside(to.a, l.a_min, l.a_max)) return "it breaks a limit";
    const JointState low = support::advanced(from, -l.j_max, period_), high = support::advanced(from, l.j_max, period_);
    const bool jumps = outside(to.p, low.p, high.p) || outside(to.v, low.v, high.v) || outside(to.a, low.a, high.a);
    return jumps ? "it jumps" : nullptr;
  }

  Move move_;
  double period_;
};

TEST_P(Moves, OnlinePlanOnceAndFinishOnTheSampleThatEqualsTheTarget) {
  for (const Group group : {Group::rest, Group::near, Group::moving}) {
    for (const Move& move : support::draw_moves(group, 10, 1)) {
      options.period = 0.004;
      ASSERT_TRUE(solves(move));
      Loop loop(move, {GetParam()});
      int cycles = 0;
      while (!loop.generator.finished()) {
        ASSERT_TRUE(loop.update());
        ASSERT_EQ(loop.generator.replanned(), ++cycles == 1);
        ASSERT_EQ(loop.generator.finished(), loop.is_on_target());
        ASSERT_EQ(loop.in.start.position, trajectory().at(cycles * 0.004).position);
      }
      EXPECT_EQ(cycles * 0.004, duration());
    }
  }
}

TEST_P(Moves, OnlineStayOnATargetAtRestAndBrakePastAMovingOne) {
  for (const double velocity : {0.0, 0.8}) {
    Loop loop({{{0}, {1, velocity}, within_range(symmetric(1, 5, 50), -2, 1.2)}}, options);
    while (!loop.generator.finished()) ASSERT_TRUE(loop.update());
    for (int cycle = 0; cycle < 500; ++cycle) {
      ASSERT_TRUE(loop.update());
      ASSERT_TRUE(loop.generator.finished() && !loop.generator.replanned());
    }
    EXPECT_EQ(loop.in.start.velocity[0], 0);
    EXPECT_EQ(loop.is_on_target(), velocity == 0);
  }
}

TEST_P(Moves, OnlinePlanAgainForEachKindOfChange) {
  Loop loop({{{0}, {50}, symmetric(1, 5, 50)}}, options);
  const auto replans = [&] {
    EXPECT_TRUE(loop.generator.update(loop.in.start, loop.in.target, loop.in.limits, loop.options).ok());
    return loop.generator.replanned();
  };
  EXPECT_TRUE(replans());
  auto& [state, target, limits] = loop.in;
  for (double* number : {&state.position[0], &state.velocity[0], &state.acceleration[0], &target.position[0],
                         &target.velocity[0], &target.acceleration[0], &limits.max_velocity[0],
                         &limits.max_acceleration[0], &limits.max_jerk[0], &loop.options.min_duration}) {
    EXPECT_FALSE(replans());
    *number += 1e-9;
    EXPECT_TRUE(replans());
  }
  limits.max_position = cfs45::Vector<>::Constant(1, 60);
  EXPECT_TRUE(replans());
  loop.options.control = Control::velocity;
  EXPECT_TRUE(replans());
  target.position[0] = 7;
  EXPECT_FALSE(replans());
}

TEST_P(Moves, OnlineChangeNothingOnABadTargetAndCanStillStop) {
  Loop loop({{{0}, {3}, symmetric(1, 5, 50)}}, options);
  for (int cycle = 0; cycle < 100; ++cycle) ASSERT_TRUE(loop.update());
  cfs45::State<> bad = loop.in.target;
  bad.position[0] = std::nan("");
  const double position = loop.in.start.position[0];
  EXPECT_EQ(loop.generator.update(loop.in.start, bad, loop.in.limits, options).code, Code::invalid_argument);
  EXPECT_EQ(loop.generator.update(loop.in.start, {}, loop.in.limits, options).code, Code::size_mismatch);
  EXPECT_EQ(loop.in.start.position[0], position);
  ASSERT_TRUE(loop.update());
  EXPECT_FALSE(loop.generator.replanned());
  for (int cycle = 0; cycle < 200; ++cycle) ASSERT_TRUE(loop.stop());
  EXPECT_TRUE(loop.generator.finished());
  EXPECT_EQ(loop.in.start.velocity[0], 0);
}

TEST(Online, ReportsABadCycleOrJointCount) {
  MoveInputs<> in({{{0}, {1}, symmetric(1, 5, 50)}});
  for (const auto& [period, joints] : {std::pair{0.0, 1}, {-1.0, 1}, {std::nan(""), 1}, {0.004, 0}, {0.004, 1 << 30}}) {
    cfs45::OnlineGenerator<> generator(period, joints);
    EXPECT_FALSE(generator.status().ok());
    EXPECT_EQ(generator.update(in.start, in.target, in.limits).code, generator.status().code);
  }
  EXPECT_FALSE(cfs45::OnlineGenerator<6>(0.004, 5).status().ok());
  EXPECT_TRUE(cfs45::OnlineGenerator<6>(0.004).status().ok());
}

TEST_P(Moves, OnlineHoldAJogAtItsVelocityUpToTheEndOfTheRange) {
  options.control = Control::velocity;
  const JointLimits limits = symmetric(1, 5, 50);
  Loop loop({{{0}, {0, 0.5}, within_range(limits, -1, 7)}, {{0}, {0, -0.25}, limits}}, options);
  for (int cycle = 0; cycle < 20000; ++cycle) {
    ASSERT_TRUE(loop.update());
    ASSERT_EQ(loop.generator.replanned(), cycle == 0);
    if (cycle < 100) continue;
    ASSERT_TRUE(loop.generator.finished());
    ASSERT_NEAR(loop.in.start.velocity[1], -0.25, 1e-9);
    ASSERT_TRUE(loop.in.start.position[0] > 6.8 || std::abs(loop.in.start.velocity[0] - 0.5) < 1e-9);
  }
  EXPECT_NEAR(loop.in.start.position[0], 7, 1e-9);
  EXPECT_EQ(loop.in.start.velocity[0], 0);
}

TEST_P(Moves, OnlineNeverLeaveTheRangeWhateverTheButtonsDo) {
  Draws draws(2);
  for (int session = 0; session < 60; ++session) {
    Move move(1 + session % 3);
    for (JointMove& joint : move) {
      joint.limits = {-draws.uniform(0.5, 3), draws.uniform(0.5, 3), -draws.uniform(1, 20), draws.uniform(1, 20),
                      draws.log_uniform(5, 500)};
      joint.limits = within_range(joint.limits, -draws.log_uniform(0.01, 3), draws.log_uniform(0.01, 3));
    }
    options.sync = static_cast<Sync>(session / 3 % 3);
    Loop loop(move, options, 0.01);
    for (int press = 0; press < 40; ++press) {
      const bool jogs = draws.chance(0.8);
      loop.options.control = jogs ? Control::velocity : Control::position;
      for (int joint = 0; joint < loop.in.start.joints(); ++joint) {
        const JointLimits& l = move[joint].limits;
        const double wanted = std::array{0.0, l.v_min, l.v_max, draws.uniform(l.v_min, l.v_max)}[draws.below(4)];
        loop.in.target.velocity[joint] = jogs ? wanted : 0;
        loop.in.target.position[joint] = std::clamp(draws.within(1), l.p_min, l.p_max);
      }
      const auto held = static_cast<int>(draws.log_uniform(1, 400));
      for (int cycle = 0; cycle < held; ++cycle) ASSERT_TRUE(loop.update()) << "session " << session;
    }
  }
}

}  // namespace
}  // namespace moves_test
