// Ranges, locks, starts beyond the limits, targets out of reach, and bad input.
#include <limits>

#include "moves/fixture.hpp"

namespace moves_test {
namespace {

const JointMove easy_joint{{0}, {1}, symmetric(1, 5, 50)};
constexpr double unbounded = std::numeric_limits<double>::infinity();

TEST_P(Moves, KeepARangeThatOnlyJustHoldsTheirStops) {
  for (const Group group : {Group::retarget, Group::near, Group::moving, Group::mixed}) {
    for (Move& move : support::draw_moves(group, 100, 1)) {
      for (auto& [start, target, l] : move) {
        const support::Span stop = support::quickest_stop(start, l).positions;
        const support::Span run_up = support::quickest_run_up(target, l).positions;
        l = within_range(l, std::min(stop.low, run_up.low), std::max(stop.high, run_up.high));
      }
      ASSERT_TRUE(solves(move));
    }
  }
}

TEST_P(Moves, UseEachSideOfUnequalLimits) {
  const JointLimits limits{-0.5, 2, -8, 4, 100};
  ASSERT_TRUE(solves({{{0}, {20}, limits}}));
  EXPECT_NEAR(trajectory().extrema(0, cfs45::Derivative::velocity).max, 2, 0.01);
  ASSERT_TRUE(solves({{{0}, {-20}, limits}}));
  EXPECT_NEAR(trajectory().extrema(0, cfs45::Derivative::velocity).min, -0.5, 0.01);
}

TEST_P(Moves, HoldALockedJointAndRefuseToMoveIt) {
  for (const JointLimits& locked : {symmetric(0, 5, 50), symmetric(1, 0, 50), symmetric(1, 5, 0)}) {
    ASSERT_TRUE(solves({easy_joint, {{0.3}, {0.3}, locked}}));
    EXPECT_EQ(at(duration() / 3, 1).p, 0.3);
    const cfs45::Status status = status_of({easy_joint, {{0.3}, {0.4}, locked}});
    EXPECT_EQ(status.code, Code::unreachable);
    EXPECT_EQ(status.joint, 1);
    EXPECT_TRUE(mentions(status, "zero limit"));
  }
}

TEST_P(Moves, RefuseAnInfiniteJerkByName) {
  const cfs45::Status status = status_of({easy_joint, {{0}, {1}, symmetric(1, 5, unbounded)}});
  EXPECT_EQ(status.code, Code::invalid_argument);
  EXPECT_EQ(status.joint, 1);
  EXPECT_TRUE(mentions(status, "max_jerk"));
}

TEST_P(Moves, TakeHugeLimitsAsNone) {
  for (const double huge : {1e9, 1e15, 1e29}) {
    for (const JointLimits& l : {symmetric(huge, 5, 50), symmetric(1, huge, 50), symmetric(1, 5, huge)}) {
      EXPECT_TRUE(solves({{{0, 0.5, -1}, {1, -0.2, 0.5}, l}, {{0}, {-2}, l}, {{0, -0.9}, {0.1}, l}}));
      EXPECT_TRUE(solves({{{0}, {1}, l}, {{0}, {-2}, l}}));
      EXPECT_LT(duration(), 10);
    }
  }
}

TEST_P(Moves, RefuseATargetOutOfReachWithItsJointAndReason) {
  const JointLimits limits = within_range({-1, 1, -5, 5, 10}, -2, 2);
  const std::pair<JointMove, const char*> cases[] = {
      {{{0}, {3}, limits}, "position"},
      {{{0}, {1, 1.5}, limits}, "velocity"},
      {{{0}, {1, 0, -6}, limits}, "acceleration"},
      {{{0}, {1, -0.9, 4}, limits}, "acceleration"},
      {{{0}, {-1.99, 1}, limits}, "range"},
      {{{0}, {-1}, {0, 1, -5, 5, 10}}, "zero velocity limit"},
  };
  for (const auto& [joint, reason] : cases) {
    const cfs45::Status status = status_of({easy_joint, joint, easy_joint});
    EXPECT_EQ(status.code, Code::unreachable) << reason;
    EXPECT_EQ(status.joint, 1) << reason;
    EXPECT_TRUE(mentions(status, reason)) << status.message();
  }
}

TEST_P(Moves, BrakeBackInsideLoweredLimitsAsSoonAsTheyCan) {
  Draws draws(2);
  for (int trial_number = 0; trial_number < 300; ++trial_number) {
    const double sign = draws.sign(), excess = draws.log_uniform(1e-6, 10);
    const double a_max = 5, jerk = 50;
    Request request{{{{0, sign * (1 + excess)}, {draws.within(5)}, symmetric(1, a_max, jerk)}, easy_joint}, options};
    request.audit.recovering = true;
    ASSERT_TRUE(solves(request));
    EXPECT_EQ(trial.status().code, Code::recovering);
    EXPECT_EQ(trial.status().joint, 0);
    const double soonest =
        2 * jerk * excess < a_max * a_max ? std::sqrt(2 * excess / jerk) : excess / a_max + a_max / (2 * jerk);
    for (int sample = 0; sample <= 50; ++sample) {
      const JointState state = at(soonest + (duration() - soonest) * sample / 50);
      ASSERT_LE(std::abs(state.v), 1 + 1e-9) << support::describe(request);
      ASSERT_LE(std::abs(state.a), a_max + 1e-9) << support::describe(request);
    }
  }
}

TEST_P(Moves, TakeAnAccelerationBackInsideAtFullJerk) {
  Request request{{{{0, 0, 7}, {1}, symmetric(2, 5, 50)}}, options};
  request.audit.recovering = true;
  ASSERT_TRUE(solves(request));
  EXPECT_EQ(trial.status().code, Code::recovering);
  EXPECT_NEAR(at(0.04).a, 5, 1e-9);
}

TEST_P(Moves, ReturnFromOutsideTheRangeWithoutGoingFurther) {
  Move move{{{2.5}, {0}, within_range(symmetric(1, 5, 50), -2, 2)}};
  const MoveInputs<> in(move);
  move[0].limits.p_max = 2.5;
  cfs45::Trajectory<> result;
  EXPECT_EQ(cfs45::generate(in.start, in.target, in.limits, result, options).code, Code::recovering);
  EXPECT_EQ(support::audit(result, move), "");
}

TEST_P(Moves, ReportAnOverrunThatNoBrakingAvoidsAndOnlyThat) {
  // Holding the hardest braking through the turning point gets 0.1 - 1/120 + 0.75² / 10 far.
  const double turning_point = 0.1 - 1.0 / 120 + 0.05625;
  for (const Control control : {Control::position, Control::velocity}) {
    options.control = control;
    ASSERT_TRUE(solves({easy_joint, {{0, 1}, {-1}, within_range(symmetric(1, 5, 50), -2, turning_point + 1e-6)}}));
    Request request{{easy_joint, {{0, 1}, {-1}, within_range(symmetric(1, 5, 50), -2, turning_point - 1e-6)}}, options};
    request.audit.recovering = request.audit.overrun = true;
    ASSERT_TRUE(solves(request));
    EXPECT_EQ(trial.status().code, Code::overrun);
    EXPECT_EQ(trial.status().joint, 1);
    EXPECT_NEAR(trajectory().extrema(1).max, turning_point, 1e-6);
  }
}

TEST_P(Moves, RefuseEachBadNumberAndKeepTheirOutput) {
  ASSERT_TRUE(solves({easy_joint, easy_joint, easy_joint}));
  const double kept = at(0.4).p;
  for (int field = 0; field < 13; ++field) {
    for (const double bad : {std::nan(""), unbounded, -unbounded, 1e300, -1e300, 3.0, -3.0}) {
      Move move(3, easy_joint);
      auto& [s, t, l] = move[2];
      double* const fields[] = {&s.p,     &s.v,     &s.a,     &t.p,     &t.v,     &t.a,    &l.v_min,
                                &l.v_max, &l.a_min, &l.a_max, &l.j_max, &l.p_min, &l.p_max};
      const bool is_limit = field >= 6 && field < 11;
      if (field >= 11 && !std::isnan(bad)) continue;
      if (std::abs(bad) == 3 && !(is_limit && bad * *fields[field] < 0)) continue;
      *fields[field] = bad;
      const cfs45::Status status = status_of(move);
      EXPECT_EQ(status.code, Code::invalid_argument) << support::describe(move);
      EXPECT_EQ(status.joint, 2);
      ASSERT_EQ(at(0.4).p, kept);
    }
  }
}

TEST_P(Moves, RefuseBadSizesAndOptions) {
  EXPECT_EQ(status_of({}).code, Code::size_mismatch);
  EXPECT_EQ(status_of(Move(cfs45::max_joints + 1, easy_joint)).code, Code::size_mismatch);
  const MoveInputs<> two(Move(2, easy_joint)), three(Move(3, easy_joint));
  cfs45::Trajectory<> result;
  EXPECT_EQ(cfs45::generate(two.start, three.target, two.limits, result, options).code, Code::size_mismatch);
  EXPECT_EQ(cfs45::stop(two.start, three.limits, result, options).code, Code::size_mismatch);
  for (const auto field : {&cfs45::Options::min_duration, &cfs45::Options::period}) {
    for (const double bad : {-1.0, unbounded, std::nan("")}) {
      options = {GetParam()};
      options.*field = bad;
      EXPECT_EQ(status_of({easy_joint}).code, Code::invalid_argument);
    }
  }
}

}  // namespace
}  // namespace moves_test
