#include <gtest/gtest.h>

#include <limits>
#include <random>

#include "cfs45/stream.hpp"
#include "plans.hpp"
#include "support/allocations.hpp"

namespace {

using cfs45::Code;
using plans::pose;
using plans::same;
using plans::to_rest;

class StreamTest : public testing::Test {
 protected:
  plans::State sample(double time) {
    plans::State state;
    EXPECT_TRUE(stream.sample(time, state).ok());
    return state;
  }

  plans::Trajectory plan_from(double start, const cfs45::Vector<>& goal) {
    plans::State state;
    EXPECT_TRUE(stream.planned(start, state).ok());
    return to_rest(state, goal, 1);
  }

  const plans::State rest{pose(0.5, -1)};
  cfs45::Stream<> stream{rest.position, {4}};
};

TEST_F(StreamTest, RestsUntilThePlanTakesOverAndAfterItRunsOut) {
  const auto plan = plan_from(2, pose(1, 1));
  ASSERT_TRUE(stream.submit(plan, 2).ok());
  EXPECT_TRUE(same(sample(-5), rest));
  EXPECT_TRUE(same(sample(1.999), rest));
  EXPECT_TRUE(same(sample(2.25), plan.at(0.25)));
  EXPECT_TRUE(same(sample(1e9), plans::State(plan.at(1).position)));
}

TEST_F(StreamTest, APlanIsInTimeUpToTheLastSampleAndNoLater) {
  const auto plan = to_rest(rest, pose(1, 1), 1);
  sample(1);
  EXPECT_EQ(stream.time(), 1);
  EXPECT_EQ(stream.submit(plan, std::nextafter(1.0, 0.0)).code, Code::too_late);
  plans::State state;
  EXPECT_EQ(stream.planned(0.5, state).code, Code::too_late);
  EXPECT_TRUE(same(sample(1.5), rest));
  EXPECT_TRUE(stream.submit(plan, 1.5).ok());
  EXPECT_TRUE(same(sample(2), plan.at(0.5)));
}

TEST_F(StreamTest, RefusesAJumpAndNamesItsKindAndJoint) {
  const auto running = plan_from(0, pose(1, 1));
  ASSERT_TRUE(stream.submit(running, 0).ok());
  const std::pair<cfs45::Vector<> plans::State::*, const char*> kinds[] = {
      {&plans::State::position, "position"},
      {&plans::State::velocity, "velocity"},
      {&plans::State::acceleration, "acceleration"}};
  for (const auto& [quantity, word] : kinds) {
    plans::State from = running.at(0.25);
    (from.*quantity)[1] += 1e-7;
    const cfs45::Status status = stream.submit(to_rest(from, pose(0, 0), 1), 0.25);
    EXPECT_EQ(status.code, Code::invalid_argument);
    EXPECT_EQ(status.joint, 1);
    EXPECT_NE(status.message().find(word), std::string::npos);
  }
  EXPECT_TRUE(same(sample(0.5), running.at(0.5)));
}

TEST_F(StreamTest, RefusesAPlanThatDoesNotEndAtRest) {
  // The first ends with velocity alone, the second with acceleration alone.
  for (const std::array<double, 6>& c : {std::array<double, 6>{-1, 0, 0, 2, -1, 0}, {-1, 0, 0, 4, -3, 0}}) {
    plans::Trajectory plan;
    ASSERT_TRUE(plan.assign({{{0, 1, {0.5}}}, {{0, 1, c}}}).ok());
    EXPECT_EQ(stream.submit(plan, 0).message(), "the plan does not end at rest: joint 1");
  }
  EXPECT_TRUE(same(sample(0.5), rest));
}

TEST_F(StreamTest, AnEarlierStartReplacesWhatWasPlannedAfterIt) {
  ASSERT_TRUE(stream.submit(plan_from(0, pose(1, 1)), 0).ok());
  ASSERT_TRUE(stream.submit(plan_from(0.75, pose(2, 2)), 0.75).ok());
  const auto urgent = plan_from(0.5, pose(0, 0));
  ASSERT_TRUE(stream.submit(urgent, 0.5).ok());
  EXPECT_TRUE(same(sample(1), urgent.at(0.5)));
}

TEST_F(StreamTest, SaysWhenTooManyPlansWaitAndTakesMoreOnceTheyHaveStarted) {
  for (const double start : {1, 2, 3, 4}) ASSERT_TRUE(stream.submit(plan_from(start, pose(start, 0)), start).ok());
  const auto fifth = plan_from(5, pose(0, 0));
  EXPECT_EQ(stream.submit(fifth, 5).code, Code::capacity_exceeded);
  sample(1.5);
  EXPECT_TRUE(stream.submit(fifth, 5).ok());
}

TEST_F(StreamTest, BadCallsChangeNothing) {
  const auto plan = to_rest(rest, pose(1, 1), 1);
  plans::State state = sample(1);
  for (const double time : {std::nan(""), HUGE_VAL, -HUGE_VAL, 1e31}) {
    EXPECT_EQ(stream.sample(time, state).code, Code::invalid_argument);
    EXPECT_EQ(stream.planned(time, state).code, Code::invalid_argument);
    EXPECT_EQ(stream.submit(plan, time).code, Code::invalid_argument);
  }
  EXPECT_EQ(stream.sample(0.5, state).code, Code::stale_time);
  EXPECT_EQ(stream.submit(plans::Trajectory(), 2).code, Code::size_mismatch);
  EXPECT_EQ(stream.submit(plans::Trajectory(3), 2).code, Code::size_mismatch);
  EXPECT_EQ(stream.time(), 1);
  EXPECT_TRUE(same(state, rest));
}

TEST(Stream, BadConstructorArgumentsFailEveryCall) {
  const auto code = [](const cfs45::Vector<>& position, const cfs45::StreamOptions& options) {
    cfs45::Stream<> stream(position, options);
    plans::State state;
    EXPECT_EQ(stream.sample(0, state).code, stream.status().code);
    EXPECT_EQ(stream.planned(0, state).code, stream.status().code);
    EXPECT_EQ(stream.submit(plans::Trajectory(2), 0).code, stream.status().code);
    return stream.status().code;
  };
  const int huge = std::numeric_limits<int>::max();
  EXPECT_EQ(code({}, {}), Code::size_mismatch);
  EXPECT_EQ(code(cfs45::Vector<>::Zero(129), {}), Code::size_mismatch);
  EXPECT_EQ(code(pose(0, std::nan("")), {}), Code::invalid_argument);
  EXPECT_EQ(code(pose(0, 0), {0}), Code::invalid_argument);
  EXPECT_EQ(code(pose(0, 0), {huge}), Code::invalid_argument);
  EXPECT_EQ(code(pose(0, 0), {1, -1}), Code::invalid_argument);
  EXPECT_EQ(code(pose(0, 0), {65535, huge}), Code::capacity_exceeded);
}

TEST(Stream, AllocatesOnlyForAPlanBeyondMaxPieces) {
  std::vector<cfs45::Piece> row(200);
  for (std::size_t index = 0; index < row.size(); ++index) row[index] = {static_cast<double>(index), 1, {}};
  plans::Trajectory long_plan;
  ASSERT_TRUE(long_plan.assign({row, row}).ok());
  plans::State state(pose(0, 0));
  const auto allocations = [&](const plans::Trajectory& plan, int max_pieces) {
    cfs45::Stream<> stream(pose(0, 0), {2, max_pieces});
    return support::allocations_in([&] {
      for (int time = 0; time < 10; ++time) {
        EXPECT_TRUE(stream.planned(time, state).ok() && stream.submit(plan, time).ok());
        EXPECT_TRUE(stream.sample(time + 0.5, state).ok());
      }
    });
  };
  EXPECT_EQ(allocations(plans::Trajectory(2), 1), 0);
  EXPECT_EQ(allocations(long_plan, 200), 0);
  EXPECT_GT(allocations(long_plan, 199), 0);
}

TEST(Stream, WorksWithAFixedJointCount) {
  cfs45::Stream<1> stream(cfs45::Vector<1>(0.0));
  cfs45::Trajectory<1> plan;
  ASSERT_TRUE(plan.assign({{{0, 1, {0, 0, 0, 10, -15, 6}}}}).ok());
  ASSERT_TRUE(stream.submit(plan, 3).ok());
  cfs45::State<1> state;
  ASSERT_TRUE(stream.sample(3.5, state).ok());
  EXPECT_EQ(state.position[0], 0.5);
}

TEST(Stream, FollowsTheAcceptedPlansAtAnyMixOfRatesAndLeads) {
  std::mt19937_64 random(4);
  std::uniform_real_distribution<double> unit;
  for (const double planner_share : {0.02, 0.5, 0.8, 0.98}) {
    cfs45::Stream<> stream(pose(0, 0), {8});
    plans::Ledger ledger(pose(0, 0));
    plans::State state;
    double now = 1.7e9;  // A wall clock's size, at which times round coarsely.
    int accepted = 0;
    ASSERT_TRUE(stream.sample(now, state).ok());
    for (int event = 0; event < 4000; ++event) {
      if (unit(random) < planner_share) {
        const double start = now + 0.02 * (unit(random) - 0.1);
        const auto plan = to_rest(ledger.at(start), pose(unit(random), unit(random)), 0.1 + unit(random));
        const cfs45::Status status = stream.submit(plan, start);
        ASSERT_EQ(status.code == Code::too_late, start < now);
        ASSERT_NE(status.code, Code::invalid_argument);
        if (status.ok()) ledger.add(plan, start);
        accepted += status.ok() ? 1 : 0;
      } else {
        now += 0.004;
        ASSERT_TRUE(stream.sample(now, state).ok());
        ASSERT_TRUE(same(state, ledger.at(now)));
      }
    }
    EXPECT_GT(accepted, 50);
  }
}

}  // namespace
