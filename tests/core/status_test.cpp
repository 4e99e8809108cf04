#include "cfs45/core/status.hpp"

#include <gtest/gtest.h>

#include "support/allocations.hpp"

namespace {

TEST(Status, NamesTheCauseAndThePlaces) {
  cfs45::Status status(cfs45::Code::collision, "contact");
  status.segment = 0;
  status.obstacle = 7;
  EXPECT_FALSE(status.ok());
  EXPECT_EQ(status.message(), "contact: segment 0, obstacle 7");
  char text[12];
  EXPECT_EQ(support::allocations_in([&] { status.describe(text, sizeof text); }), 0);
  EXPECT_STREQ(text, "contact: se");
  EXPECT_GT(support::allocations_in([&] { EXPECT_EQ(status.message().size(), 30U); }), 0);
}

}  // namespace
