// SafeGenerator as the stream's planner.
#include <gtest/gtest.h>

#include <random>

#include "cfs45/safe.hpp"
#include "cfs45/stream.hpp"
#include "two_threads.hpp"

namespace {

static_assert(cfs45::StreamOptions().max_pieces >= cfs45::detail::pieces_per_plan);

constexpr double control_period = 0.004;

/// Chases random targets past a ball that may move, and keeps a ledger of what the stream accepted.
struct SafePlanner {
  explicit SafePlanner(cfs45::Profile profile) : safe(robot, limits, start, options(profile)) {
    EXPECT_TRUE(scene.add_sphere({0.9, 0, 0.5}, 0.05, 1.0).ok());
  }

  static cfs45::SafeOptions options(cfs45::Profile profile) {
    cfs45::SafeOptions options;
    options.profile = profile;
    options.period = 0.02;
    return options;
  }

  void plan(double now, double seen) {
    if (unit(random) < 0.03) target.position.head<3>() << 4 * unit(random) - 2, unit(random) - 0.5, -1 - unit(random);
    const cfs45::SafeStep step = safe.update(now, target, scene, seen);
    EXPECT_TRUE(step.status.ok()) << step.status.message();
    if (!step.replanned) return;
    const cfs45::Status status = stream.submit(safe.plan(), safe.plan_start());
    if (status.ok()) {
      ledger.add(safe.plan(), safe.plan_start());
      ++accepted;
    } else {
      EXPECT_NE(status.code, cfs45::Code::invalid_argument) << status.message();
      safe.take_back();
      ++rejected;
    }
  }

  void audit(const std::vector<plans::Sampled>& record) const {
    for (std::size_t index = 1; index < record.size(); ++index) {
      const plans::State& before = record[index - 1].state;
      const plans::State& state = record[index].state;
      ASSERT_TRUE(plans::same(state, ledger.at(record[index].time)));
      const auto within = [](const cfs45::Vector<>& change, const cfs45::Vector<>& limit) {
        return (change.array().abs() <= limit.array() * control_period * (1 + 1e-6)).all();
      };
      ASSERT_TRUE(within(state.position - before.position, limits.max_velocity));
      ASSERT_TRUE(within(state.velocity - before.velocity, limits.max_acceleration));
      ASSERT_TRUE(within(state.acceleration - before.acceleration, limits.max_jerk));
    }
    EXPECT_TRUE(plans::same(record.back().state, plans::State(safe.at(record.back().time).position)));
  }

  cfs45::Robot robot = cfs45::Robot::xarm6();
  cfs45::Limits<> limits = robot.limits<Eigen::Dynamic>();
  cfs45::Vector<> start = cfs45::Vector<6>{0, -0.3, -1.2, 0, 0.6, 0};
  plans::State target{cfs45::Vector<6>{1, 0, -1.5, 0, 0.6, 0}};
  cfs45::Scene scene;
  cfs45::SafeGenerator<> safe;
  cfs45::Stream<> stream{start};
  plans::Ledger ledger{start};
  std::mt19937_64 random{7};
  std::uniform_real_distribution<double> unit;
  int accepted = 0;
  int rejected = 0;
};

TEST(StreamSafe, GoesOnSmoothlyAfterEachRejectedPlanAndRunsOutItsStop) {
  // In control periods: a planner at 1 kHz with many plans pending, and one at 20 Hz.
  for (const auto& [profile, planner_period] : {std::pair{cfs45::Profile::smooth, 0.25},
                                                {cfs45::Profile::fast, 0.25},
                                                {cfs45::Profile::smooth, 12.5},
                                                {cfs45::Profile::fast, 12.5}}) {
    SafePlanner planner(profile);
    std::vector<plans::Sampled> record;
    const auto control_until = [&](double time) {
      while (control_period * static_cast<double>(record.size()) <= time)
        plans::sample_next(planner.stream, control_period, record);
    };
    double now = 0;
    for (int update = 0; update < 500; ++update) {
      const double seen = update * planner_period * control_period;
      now = seen + 0.02;
      control_until(planner.unit(planner.random) < 0.02 * planner_period + 0.01 ? now + control_period : seen);
      planner.plan(now, seen);
    }
    control_until(now + 5);
    planner.audit(record);
    EXPECT_GT(planner.accepted, 30);
    EXPECT_GT(planner.rejected, 5);
  }
}

TEST(StreamSafe, StaysWithinTheLimitsOnRealThreads) {
  SafePlanner planner(cfs45::Profile::smooth);
  planner.audit(plans::run_threads(planner.stream, control_period, 600, 2, 5, [&] {
    const double seen = planner.stream.time();
    planner.plan(seen + control_period, seen);
  }));
}

}  // namespace
