// What holds for every valid move.
#include <limits>

#include "moves/fixture.hpp"
#include "support/allocations.hpp"

namespace moves_test {

INSTANTIATE_TEST_SUITE_P(Profiles, Moves, testing::Values(Profile::smooth, Profile::fast),
                         [](const auto& one) { return one.param == Profile::smooth ? "smooth" : "fast"; });

namespace {

/// The same move with lengths `unit` times and durations `time` times as large.
Move rescaled(Move move, double unit, double time) {
  const double v = unit / time, a = v / time;
  for (auto& [start, target, l] : move) {
    for (JointState* state : {&start, &target}) *state = {state->p * unit, state->v * v, state->a * a};
    l = {l.v_min * v, l.v_max * v, l.a_min * a, l.a_max * a, l.j_max * a / time, l.p_min * unit, l.p_max * unit};
  }
  return move;
}

TEST_P(Moves, SolveEveryGroupOnOneTo38Joints) {
  for (int joints = 1; joints <= 38; ++joints) {
    for (const Group group : support::all_groups) {
      for (const Move& move : support::draw_moves(group, joints == 6 ? 300 : 5, joints, joints)) {
        ASSERT_TRUE(solves(move));
      }
    }
  }
}

TEST_P(Moves, SolveTheMostJoints) {
  for (const Group group : support::all_groups) {
    ASSERT_TRUE(solves(support::draw_moves(group, 1, 1, cfs45::max_joints)[0]));
  }
}

TEST_P(Moves, SurviveAShortSoak) {
  support::Soak soak(7);
  for (std::uint64_t number = 0; number < 40000; ++number) {
    ASSERT_EQ(soak.run(number, GetParam()), "") << support::describe(soak.last_request());
  }
}

// Round numbers and mirrored ends put roots exactly on the borders that drawn numbers only come near.
TEST_P(Moves, SolveAGridOfRoundAndMirroredMoves) {
  Draws draws(11);
  const auto quarters = [&draws](int low, int high) { return 0.25 * (low + draws.below(high - low + 1)); };
  for (int round = 0; round < 40000; ++round) {
    const JointLimits limits{-quarters(1, 8), quarters(1, 8), -quarters(4, 16), quarters(4, 16), 4 * quarters(1, 16)};
    const JointState start{0, quarters(-8, 8), quarters(-16, 16)};
    const JointState target{quarters(-8, 8), draws.chance(0.7) ? start.v : -start.v,
                            draws.chance(0.7) ? -start.a : start.a};
    if (!support::admissible(start, limits, 1) || !support::admissible(target, limits, -1)) continue;
    options.min_duration = quarters(0, 16);
    ASSERT_TRUE(solves({{start, target, limits}}));
  }
}

TEST_P(Moves, DoNotDependOnTheUnit) {
  for (const Group group : support::all_groups) {
    for (const Move& move : support::draw_moves(group, 30, 2)) {
      ASSERT_TRUE(solves(move));
      const double seconds = duration();
      const double midway = at(seconds / 2).p;
      for (const auto& [unit, time] : {std::pair{1e-6, 1.0}, {1e-3, 1e-3}, {57.3, 1.0}, {1e6, 1.0}, {1e6, 1e6}}) {
        Request request{rescaled(move, unit, time), options};
        request.audit.unit = unit;
        request.audit.time_unit = time;
        ASSERT_TRUE(solves(request));
        ASSERT_NEAR(duration() / time, seconds, 1e-6 * seconds) << support::describe(request);
        ASSERT_NEAR(at(duration() / 2).p / unit, midway, 1e-4) << support::describe(request);
      }
    }
  }
}

TEST_P(Moves, HaveNoLongestDuration) {
  for (const double distance : {1e4, 1e8, 1e15}) {
    ASSERT_TRUE(
        solves({{{0, -0.5, 0.3}, {distance, 0.2, 0.1}, symmetric(1, 2, 30)}, {{0, 1}, {1}, symmetric(1, 2, 30)}}));
    EXPECT_GE(duration(), distance);
  }
}

TEST_P(Moves, StartFromEverySampleOfTheirOwnOutput) {
  for (const Group group : support::all_groups) {
    for (const Move& move : support::draw_moves(group, 4, 3)) {
      support::Trial first;
      ASSERT_EQ(first.run({move, options}), "");
      const double total = first.trajectory().duration();
      for (int sample = 0; sample <= 400; ++sample) {
        Request again{move, options};
        first.restart_at(total * sample / 400, again);
        ASSERT_TRUE(solves(again));
        const double left = total * (400 - sample) / 400;
        ASSERT_TRUE(GetParam() == Profile::smooth || duration() <= left + 1e-4) << support::describe(again);
      }
    }
  }
}

TEST_P(Moves, TakeANewTargetEveryMillisecondForAMinute) {
  Draws draws(4);
  Request request{Move(3, {{}, {}, within_range({-1, 2, -15, 10, 300}, -1, 1)}), options};
  double fastest = 0;
  for (int millisecond = 0; millisecond < 60000; ++millisecond) {
    // The targets jump about, then press on one end of the range, then on the other.
    const double bias = std::array{0.0, 1.5, -1.5}[millisecond / 2000 % 3];
    for (JointMove& joint : request.move) joint.target.p = std::clamp(bias + draws.within(1), -1.0, 1.0);
    ASSERT_TRUE(solves(request)) << "at " << millisecond << " ms";
    trial.restart_at(0.001, request);
    fastest = std::max(fastest, request.move[0].start.v);
  }
  EXPECT_GT(fastest, 1);
}

TEST_P(Moves, TakeNoTimeToATargetEqualToTheStart) {
  for (const JointState state : {JointState{0}, {-2.5}, {1, 0.5, 0}, {1, -0.5, 2}}) {
    ASSERT_TRUE(solves(Move(3, {state, state, symmetric(1, 5, 50)})));
    EXPECT_EQ(duration(), 0);
  }
}

TEST_P(Moves, TakeNextToNoTimeOverRoundingNoise) {
  Draws draws(5);
  for (int trial_number = 0; trial_number < 2000; ++trial_number) {
    const auto noise = [&] { return draws.chance(0.3) ? 0 : draws.sign() * draws.log_uniform(1e-300, 1e-13); };
    const auto jitter = [&] { return draws.chance(0.5) ? noise() : draws.within(1e-15); };
    const double position = draws.chance(0.5) ? 0 : draws.within(3);
    ASSERT_TRUE(solves({{{position + jitter(), jitter(), jitter()}, {position}, symmetric(3, 20, 500)}}));
    EXPECT_LT(duration(), 1e-4);
  }
}

TEST_P(Moves, StartAndEndExactlyOnLimits) {
  const JointLimits limits{-1, 2, -4, 3, 16};
  // The last two are as near the velocity limit as their acceleration allows.
  const JointState starts[] = {{0, 2, 0}, {0, -1, 0}, {0, 2, -4}, {0, -1, 3}, {0, 1.71875, 3}, {0, -0.5, -4}};
  for (const JointState& start : starts) {
    for (const JointState& mirrored : starts) {
      for (const double distance : {0.0, 1e-12, -0.01, 0.3, -7.0, 7.0}) {
        const JointState target{distance, mirrored.v, std::clamp(-mirrored.a, -4.0, 3.0)};
        ASSERT_TRUE(solves({{start, target, limits}}));
        ASSERT_TRUE(solves({{start, {distance}, limits}}));
      }
    }
  }
}

TEST_P(Moves, ReportTheirExactExtrema) {
  for (const Move& move : support::draw_moves(Group::mixed, 100, 6)) {
    ASSERT_TRUE(solves(move));
    for (int joint = 0; joint < 6; ++joint) {
      const auto spans = support::spans_of(trajectory().pieces(joint));
      for (int order = 0; order < 4; ++order) {
        const cfs45::Extrema found = trajectory().extrema(joint, static_cast<cfs45::Derivative>(order));
        EXPECT_NEAR(found.min, spans[order].low, 1e-12 * spans[order].size());
        EXPECT_NEAR(found.max, spans[order].high, 1e-12 * spans[order].size());
      }
      const cfs45::Extrema reach = trajectory().extrema(joint);
      EXPECT_NEAR(at(reach.max_time, joint).p, reach.max, 1e-9);
      EXPECT_NEAR(at(reach.min_time, joint).p, reach.min, 1e-9);
    }
  }
}

template <int Joints>
long allocations_of_moves(Profile profile) {
  Draws draws(8);
  Request request;
  cfs45::Trajectory<Joints> trajectory(6);
  long allocations = 0;
  for (int trial = 0; trial < 2000; ++trial) {
    support::draw_request(draws, 6, profile, request);
    MoveInputs<Joints> in(request.move);
    allocations += support::allocations_in([&] {
      static_cast<void>(cfs45::generate(in.start, in.target, in.limits, trajectory, request.options));
      static_cast<void>(cfs45::stop(in.start, in.limits, trajectory, request.options));
      trajectory.at(0.1, in.target);
    });
  }
  return allocations;
}

TEST_P(Moves, DoNotAllocate) {
  EXPECT_EQ(allocations_of_moves<6>(GetParam()), 0);
  EXPECT_EQ(allocations_of_moves<Eigen::Dynamic>(GetParam()), 0);
}

}  // namespace
}  // namespace moves_test
