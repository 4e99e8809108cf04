#pragma once

#include <gtest/gtest.h>

#include <atomic>
#include <chrono>
#include <thread>
#include <vector>

#include "plans.hpp"

namespace plans {

struct Sampled {
  double time;
  State state;
};

inline void sample_next(cfs45::Stream<>& stream, double period, std::vector<Sampled>& record) {
  record.push_back({period * static_cast<double>(record.size()), {}});
  EXPECT_TRUE(stream.sample(record.back().time, record.back().state).ok());
}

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
    sample_next(stream, period, record);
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

}  // namespace plans
