// How long moves take, against oracles that search or construct motions of their own.
#include "moves/fixture.hpp"

namespace moves_test {
namespace {

double duration_of(const Move& move, const cfs45::Options& options) {
  support::Trial trial;
  EXPECT_EQ(trial.run({move, options}), "") << support::describe(move);
  return trial.status().ok() ? trial.trajectory().duration() : std::nan("");
}

bool quintic_keeps_limits(const JointMove& move, double t) {
  const auto& [s, e, limits] = move;
  const double p = (e.p - s.p - t * (s.v + t * s.a / 2)) / (t * t * t);
  const double v = (e.v - s.v - t * s.a) / (t * t);
  const double a = (e.a - s.a) / t;
  const cfs45::Piece piece{
      0, t, {s.p, s.v, s.a / 2, 10 * p - 4 * v + a / 2, (7 * v - 15 * p - a) / t, (6 * p - 3 * v + a / 2) / (t * t)}};
  return support::audit_joint(std::array{piece}, t, move, {}).empty();
}

/// To the target's velocity, without acceleration there.
bool quartic_keeps_limits(const JointMove& move, double t) {
  const JointState& s = move.start;
  const double mean = (move.target.v - s.v) / t;
  const cfs45::Piece piece{0, t, {s.p, s.v, s.a / 2, (mean - 2 * s.a / 3) / t, (s.a - 2 * mean) / (4 * t * t), 0}};
  support::AuditOptions options;
  options.any_end_position = true;
  return support::audit_joint(std::array{piece}, t, move, options).empty();
}

TEST(Durations, SmoothIsWithinATenthOfAPercentOfAScanOverSingleQuintics) {
  for (const Group group : support::all_groups) {
    for (Move move : support::draw_moves(group, 40, 1)) {
      const double found = duration_of(move, {Profile::smooth});
      const double floor = duration_of(move, {Profile::fast});
      for (int step = 0; floor * std::pow(1.0005, step) < found / 1.001; ++step) {
        const double t = floor * std::pow(1.0005, step);
        const auto fails =
            std::find_if(move.begin(), move.end(), [t](auto& one) { return !quintic_keeps_limits(one, t); });
        ASSERT_NE(fails, move.end()) << t << " s beats " << found << " s\n" << support::describe(move);
        std::iter_swap(fails, move.begin());
      }
    }
  }
}

TEST(Durations, SmoothVelocityChangesAreWithinATenthOfAPercentOfAScanOverSingleQuartics) {
  Draws draws(6);
  cfs45::Options options;
  options.control = Control::velocity;
  int single = 0;
  for (int trial = 0; trial < 600; ++trial) {
    Move move = support::draw_move(trial % 2 == 0 ? Group::mixed : Group::moving, draws, 1);
    move[0].target = {0, trial % 3 == 0 ? move[0].target.v : 0, 0};
    const double found = duration_of(move, options);
    if (found == 0) continue;
    for (int step = 0; step < 300; ++step) {
      const double t = found / 1.001 * std::pow(0.995, step);
      ASSERT_FALSE(quartic_keeps_limits(move[0], t)) << t << " s beats " << found << " s\n" << support::describe(move);
    }
    single += quartic_keeps_limits(move[0], found) ? 1 : 0;
  }
  EXPECT_GT(single, 300);  // so the scan's quartic is the right one
}

TEST(Durations, BisectionFindsTheSameQuinticFromRestToRest) {
  for (const Group group : {Group::rest, Group::slow}) {
    for (const Move& move : support::draw_moves(group, 100, 2)) {
      const double exact = duration_of(move, {Profile::smooth});
      EXPECT_NEAR(duration_of(move, {Profile::smooth, Search::bisection}), exact, 0.002 * exact);
    }
  }
}

TEST(Durations, FastEqualsTheSevenPhaseCurveFromRestToRest) {
  Draws draws(3);
  for (int trial = 0; trial < 1000; ++trial) {
    Move move = support::draw_move(Group::mixed, draws, 1 + trial % 3);
    double slowest = 0;
    for (JointMove& joint : move) {
      joint.start = {};
      joint.target = {draws.sign() * draws.log_uniform(1e-4, 100)};
      slowest = std::max(slowest, support::SCurve(joint).duration());
    }
    ASSERT_NEAR(duration_of(move, {Profile::fast}), slowest, 1e-11 * slowest) << support::describe(move);
  }
}

/// Drives a joint with random bursts of full jerk for `duration`, and makes a move of it with limits that it touches.
JointMove witnessed_move(Draws& draws, double duration) {
  const double jerk = draws.log_uniform(1, 30);
  const JointState start{draws.within(1), draws.within(2), draws.chance(0.8) ? draws.within(3) : 0};
  JointState state = start;
  std::vector<cfs45::Piece> pieces;
  double left = duration;
  for (int bursts = 1 + draws.below(5); bursts > 0; --bursts) {
    const double length = bursts == 1 ? left : draws.uniform(0, left);
    const double burst = jerk * (draws.below(3) - 1);
    pieces.push_back({duration - left, length, {state.p, state.v, state.a / 2, burst / 6}});
    state = support::advanced(state, burst, length);
    left -= length;
  }
  auto spans = support::spans_of(pieces);
  spans[1].add(start.v + start.a * std::abs(start.a) / (2 * jerk));
  spans[1].add(state.v - state.a * std::abs(state.a) / (2 * jerk));
  return {start,
          state,
          {std::min(spans[1].low, -0.1), std::max(spans[1].high, 0.1), std::min(spans[2].low, -0.1),
           std::max(spans[2].high, 0.1), jerk}};
}

// Most of these durations lie in a narrow window, with a gap before the next that serves.
TEST(Durations, FastIsNeverSlowerThanAMotionKnownToKeepTheLimits) {
  Draws draws(4);
  for (int trial = 0; trial < 20000; ++trial) {
    const double witness = draws.log_uniform(0.01, 3);
    Move move(1 + trial % 3);
    for (JointMove& joint : move) joint = witnessed_move(draws, witness);
    ASSERT_LE(duration_of(move, {Profile::fast}), witness * (1 + 1e-6)) << support::describe(move);
  }
}

TEST(Durations, FastSkipsTheGapOfAJointThatCannotDawdle) {
  // At full speed from end to end it takes 1 s. It can lose a little time by slowing, or a lot by turning back.
  const JointMove passing{{0, 1}, {1, 1}, symmetric(1, 10, 1)};
  const auto duration_beside = [&](double other) {
    return duration_of({passing, {{0}, {other * other * other / 32}, symmetric(10, 10, 1)}}, {Profile::fast});
  };
  EXPECT_NEAR(duration_beside(0.5), 1, 1e-9);
  EXPECT_NEAR(duration_beside(1.02), 1.02, 1e-9);
  const double after_gap = duration_beside(1.1);
  EXPECT_GT(after_gap, 5);
  EXPECT_NEAR(after_gap - after_gap * after_gap * after_gap / 32, 1, 1e-9);
  EXPECT_NEAR(duration_beside(6), 6, 1e-9);
}

TEST(Durations, FastOvershootsNoMoreThanItsQuickestStop) {
  for (const Group group : {Group::retarget, Group::near}) {
    for (const Move& move : support::draw_moves(group, 300, 5)) {
      support::Trial trial;
      ASSERT_EQ(trial.run({move, {Profile::fast}}), "");
      for (int joint = 0; joint < 6; ++joint) {
        support::Span needed = support::quickest_stop(move[joint].start, move[joint].limits).positions;
        needed.add(move[joint].target.p);
        const support::Span used = support::spans_of(trial.trajectory().pieces(joint))[0];
        ASSERT_LE(std::max(used.high - needed.high, needed.low - used.low), 1e-9) << joint << support::describe(move);
      }
    }
  }
}

}  // namespace
}  // namespace moves_test
