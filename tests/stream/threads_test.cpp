// Real threads. No verdict depends on how they are scheduled: whatever the planner was told must be what ran.
#include <gtest/gtest.h>

#include <random>

#include "cfs45/stream.hpp"
#include "two_threads.hpp"

namespace {

TEST(StreamThreads, TheControllerRunsExactlyThePlansThatThePlannerWasToldWereAccepted) {
  for (const int samples_a_plan : {1, 12}) {
    constexpr double period = 0.004;
    cfs45::Stream<> stream(plans::pose(0, 0), {8});
    plans::Ledger ledger(plans::pose(0, 0));
    std::mt19937_64 random(samples_a_plan);
    std::uniform_real_distribution<double> unit;
    int accepted = 0;
    int late = 0;
    const auto record = plans::run_threads(stream, period, 4000, samples_a_plan, 1.5, [&] {
      // From certainly late, over a close race, to certainly in time.
      const double start = stream.time() + period * samples_a_plan * (2.5 * unit(random) - 0.25);
      const auto plan = plans::to_rest(ledger.at(start), plans::pose(unit(random), unit(random)), 0.2 + unit(random));
      const cfs45::Status status = stream.submit(plan, start);
      EXPECT_NE(status.code, cfs45::Code::invalid_argument) << status.message();
      if (status.ok()) ledger.add(plan, start);
      accepted += status.ok() ? 1 : 0;
      late += status.code == cfs45::Code::too_late ? 1 : 0;
    });
    for (const plans::Sampled& sampled : record) ASSERT_TRUE(plans::same(sampled.state, ledger.at(sampled.time)));
    EXPECT_GT(accepted, 0);
    EXPECT_GT(late, 0);
    EXPECT_TRUE(plans::same(record.back().state, plans::State(record.back().state.position))) << "not at rest";
  }
}

}  // namespace
