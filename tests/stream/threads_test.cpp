// Real threads. No verdict depends on how they are scheduled: whatever the planner was told must be what ran.
#include <gtest/gtest.h>

#include <atomic>
#include <random>
#include <thread>
#include <vector>

#include "cfs45/stream.hpp"
#include "plans.hpp"

namespace {

struct Sampled {
  double time;
  plans::State state;
};

/// Samples every `period` until the planner has ended and `run_out` more seconds have passed. To bound the record, it
/// takes at most `samples_a_plan` samples for each attempt of the planner. The counters are relaxed, so that they hide
/// no race from ThreadSanitizer.
template <class Attempt>
std::vector<Sampled> run_threads(cfs45::Stream<>& stream, double period, int attempts, int samples_a_plan,
                                 double run_out, Attempt attempt) {
  std::vector<Sampled> record;
  std::atomic<int> made{0};
  std::atomic<int> taken{0};
  const auto sample = [&] {
    Sampled next{period * static_cast<double>(record.size()), {}};
    EXPECT_TRUE(stream.sample(next.time, next.state).ok());
    record.push_back(next);
    taken.fetch_add(1, std::memory_order_relaxed);
  };
  const auto pause = [] { std::this_thread::sleep_for(std::chrono::microseconds(1)); };
  sample();
  std::thread planner([&] {
    for (int index = 0; index < attempts; ++index) {
      while (index > 4 * taken.load(std::memory_order_relaxed)) pause();
      attempt();
      made.fetch_add(1, std::memory_order_relaxed);
    }
  });
  for (int seen = 0; seen < attempts; seen = made.load(std::memory_order_relaxed)) {
    static_cast<int>(record.size()) <= samples_a_plan*(seen + 1) ? sample() : pause();
  }
  planner.join();
  for (const double end = record.back().time + run_out; record.back().time < end;) sample();
  return record;
}

TEST(StreamThreads, TheControllerRunsExactlyThePlansThatThePlannerWasToldWereAccepted) {
  for (const int samples_a_plan : {1, 12}) {
    constexpr double period = 0.004;
    cfs45::Stream<> stream(plans::pose(0, 0), {8});
    plans::Ledger ledger(plans::pose(0, 0));
    std::mt19937_64 random(samples_a_plan);
    std::uniform_real_distribution<double> unit;
    int accepted = 0;
    int late = 0;
    const auto record = run_threads(stream, period, 4000, samples_a_plan, 1.5, [&] {
      // From certainly late, over a close race, to certainly in time.
      const double start = stream.time() + period * samples_a_plan * (2.5 * unit(random) - 0.25);
      const auto plan = plans::to_rest(ledger.at(start), plans::pose(unit(random), unit(random)), 0.2 + unit(random));
      const cfs45::Status status = stream.submit(plan, start);
      EXPECT_NE(status.code, cfs45::Code::invalid_argument) << status.message();
      if (status.ok()) ledger.add(plan, start);
      accepted += status.ok() ? 1 : 0;
      late += status.code == cfs45::Code::too_late ? 1 : 0;
    });
    for (const Sampled& sampled : record) ASSERT_TRUE(plans::same(sampled.state, ledger.at(sampled.time)));
    EXPECT_GT(accepted, 0);
    EXPECT_GT(late, 0);
    EXPECT_TRUE(plans::same(record.back().state, plans::State(record.back().state.position))) << "not at rest";
  }
}

}  // namespace
