#pragma once

#include <gtest/gtest.h>

#include <string>

#include "support/move_trials.hpp"

namespace moves_test {

using cfs45::Code;
using cfs45::Control;
using cfs45::Profile;
using cfs45::Search;
using cfs45::Sync;
using support::Draws;
using support::Group;
using support::JointLimits;
using support::JointMove;
using support::JointState;
using support::Move;
using support::MoveInputs;
using support::Request;
using support::symmetric;

/// Every test of this fixture runs with both profiles.
class Moves : public testing::TestWithParam<Profile> {
 protected:
  /// Whether the generator answers the request, and the answer passes the audit.
  testing::AssertionResult solves(const Request& request) {
    const std::string fault = trial.run(request);
    if (fault.empty()) return testing::AssertionSuccess();
    return testing::AssertionFailure() << fault << "\n" << support::describe(request);
  }
  testing::AssertionResult solves(const Move& move) { return solves(Request{move, options}); }

  cfs45::Status status_of(const Move& move) {
    static_cast<void>(trial.run({move, options}));
    return trial.status();
  }

  const cfs45::Trajectory<>& trajectory() const { return trial.trajectory(); }
  double duration() const { return trajectory().duration(); }
  JointState at(double t, int joint = 0) const { return support::joint_state(trajectory().at(t), joint); }

  cfs45::Options options{GetParam()};
  support::Trial trial;
};

inline JointLimits within_range(JointLimits limits, double p_min, double p_max) {
  limits.p_min = p_min;
  limits.p_max = p_max;
  return limits;
}

inline bool mentions(const cfs45::Status& status, const char* words) {
  return status.message().find(words) != std::string::npos;
}

}  // namespace moves_test
