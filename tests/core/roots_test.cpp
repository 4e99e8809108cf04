#include "cfs45/core/roots.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <random>

namespace {

using cfs45::detail::sign_changes;

TEST(Roots, FindsThePlantedRootsOfAQuartic) {
  std::mt19937_64 random(1);
  std::uniform_real_distribution<double> jitter(0.01, 0.24);
  for (int run = 0; run < 2000; ++run) {
    std::array<double, 4> planted{};
    std::array<double, 5> c{1, 0, 0, 0, 0};
    for (std::size_t i = 0; i < 4; ++i) {
      planted[i] = 0.25 * static_cast<double>(i) + jitter(random);
      for (std::size_t k = 4; k > 0; --k) c[k] = c[k - 1] - planted[i] * c[k];
      c[0] *= -planted[i];
    }
    const auto roots = sign_changes(c, 0, 1);
    ASSERT_EQ(roots.count, 4U);
    for (std::size_t i = 0; i < 4; ++i) EXPECT_NEAR(roots.at[i], planted[i], 1e-11);
  }
}

TEST(Roots, SurvivesAVanishingLeadingCoefficient) {
  for (const double leading : {0.0, 1e-300, -1e-30, 1e-17}) {
    const auto roots = sign_changes(std::array<double, 4>{0.1875, -1, 1, leading}, 0, 1);
    ASSERT_EQ(roots.count, 2U);
    EXPECT_NEAR(roots.at[0], 0.25, 1e-14);
    EXPECT_NEAR(roots.at[1], 0.75, 1e-14);
  }
}

TEST(Roots, FindsATripleRootAndNoneInAConstant) {
  EXPECT_EQ(sign_changes(std::array<double, 4>{0, 0, 0, 1}, -1, 2).count, 1U);
  EXPECT_EQ(sign_changes(std::array<double, 6>{}, -1, 2).count, 0U);
}

}  // namespace
