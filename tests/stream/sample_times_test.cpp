#include <gtest/gtest.h>

#include <cmath>
#include <random>
#include <vector>

#include "cfs45/stream.hpp"

namespace {

std::vector<double> all_times(double duration, double rate) {
  cfs45::SampleTimes times;
  EXPECT_TRUE(times.assign(duration, rate).ok());
  std::vector<double> all(times.size());
  for (std::int64_t index = 0; index < times.size(); ++index) all[index] = times[index];
  return all;
}

TEST(SampleTimes, EndExactlyAtTheDuration) {
  EXPECT_EQ(all_times(0.6, 4), (std::vector<double>{0, 0.25, 0.5, 0.6}));
  EXPECT_EQ(all_times(0.5, 4), (std::vector<double>{0, 0.25, 0.5}));
  EXPECT_EQ(all_times(1e-20, 4), (std::vector<double>{0, 1e-20}));
  EXPECT_EQ(all_times(0, 4), (std::vector<double>{0}));
}

TEST(SampleTimes, RoundingNearAWholePeriodMakesNoTwinSamples) {
  std::mt19937_64 random(1);
  for (int trial = 0; trial < 20000; ++trial) {
    const auto rate = static_cast<double>(1 + random() % 2000);
    const auto periods = static_cast<std::int64_t>(1 + (random() % 999999000 >> trial % 30));
    const double whole = static_cast<double>(periods) / rate;
    for (const double duration : {std::nextafter(whole, 0.0), whole, std::nextafter(whole, 2 * whole)}) {
      cfs45::SampleTimes times;
      ASSERT_TRUE(times.assign(duration, rate).ok());
      ASSERT_EQ(times.size(), periods + 1);
      ASSERT_EQ(times[periods], duration);
    }
  }
}

TEST(SampleTimes, BadInputLeavesThemAsTheyWere) {
  cfs45::SampleTimes times;
  ASSERT_TRUE(times.assign(1, 2).ok());
  for (const double bad : {-1.0, std::nan(""), HUGE_VAL}) {
    EXPECT_EQ(times.assign(bad, 250).code, cfs45::Code::invalid_argument);
    EXPECT_EQ(times.assign(1, bad).code, cfs45::Code::invalid_argument);
  }
  EXPECT_EQ(times.assign(1, 0).code, cfs45::Code::invalid_argument);
  EXPECT_EQ(times.assign(1e30, 1e30).code, cfs45::Code::capacity_exceeded);
  EXPECT_EQ(times.size(), 3);
}

}  // namespace
