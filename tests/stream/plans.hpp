// Plans for the stream's tests, and the motion that they add up to, both worked out without the library's generators.
#pragma once

#include <gtest/gtest.h>

#include <vector>

#include "cfs45/stream.hpp"

namespace plans {

using State = cfs45::State<>;
using Trajectory = cfs45::Trajectory<>;

inline cfs45::Vector<> pose(double first, double second) { return Eigen::Vector2d(first, second); }

inline bool same(const State& one, const State& other) {
  return one.position == other.position && one.velocity == other.velocity && one.acceleration == other.acceleration;
}

/// One quintic a joint from `from` to rest at `goal`.
inline Trajectory to_rest(const State& from, const cfs45::Vector<>& goal, double t) {
  std::vector<std::vector<cfs45::Piece>> rows;
  for (int joint = 0; joint < from.joints(); ++joint) {
    const double d = goal[joint] - from.position[joint];
    const double v = from.velocity[joint] * t;
    const double a = from.acceleration[joint] * t * t;
    rows.push_back({{0,
                     t,
                     {from.position[joint], from.velocity[joint], from.acceleration[joint] / 2,
                      (10 * d - 6 * v - 1.5 * a) / std::pow(t, 3), (-15 * d + 8 * v + 1.5 * a) / std::pow(t, 4),
                      (6 * d - 3 * v - 0.5 * a) / std::pow(t, 5)}}});
  }
  Trajectory plan;
  EXPECT_TRUE(plan.assign(rows).ok());
  return plan;
}

/// What the planner was told: every accepted plan, kept for ever.
class Ledger {
 public:
  explicit Ledger(const cfs45::Vector<>& rest) : rest_(rest) {}

  void add(const Trajectory& plan, double start) {
    while (!starts_.empty() && starts_.back() >= start) {
      starts_.pop_back();
      plans_.pop_back();
    }
    starts_.push_back(start);
    plans_.push_back(plan);
  }

  State at(double time) const {
    const auto started = std::lower_bound(starts_.begin(), starts_.end(), time) - starts_.begin();
    if (started == 0) return rest_;
    const Trajectory& plan = plans_[started - 1];
    const double into = time - starts_[started - 1];
    return into < plan.duration() ? plan.at(into) : State(plan.at(into).position);
  }

 private:
  State rest_;
  std::vector<double> starts_;
  std::vector<Trajectory> plans_;
};

}  // namespace plans
