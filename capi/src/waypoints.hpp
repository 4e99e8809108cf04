#pragma once

#include <vector>

#include "arrays.hpp"

namespace cfs45::capi {

/// The caller's rows as the C++ calls take them. Allocates only for the longest list yet.
class Waypoints {
 public:
  Status assign(const double* waypoints, std::size_t count, std::size_t joints, int expected) {
    CFS45_NEED(waypoints);
    if (joints != static_cast<std::size_t>(expected))
      return {Code::size_mismatch, "the waypoints have the wrong joint count"};
    if (count > most) return {Code::capacity_exceeded, "a path has at most 1,000,000 waypoints"};
    spare_.reserve(count);
    list_.reserve(count);
    while (list_.size() > count) hand_over(list_, spare_);
    while (list_.size() < count && !spare_.empty()) hand_over(spare_, list_);
    list_.resize(count);
    for (std::size_t row = 0; row < count; ++row) list_[row] = vector(waypoints + row * joints, joints);
    return {};
  }

  const std::vector<Vector<>>& list() const noexcept { return list_; }

  static constexpr std::size_t most = 1'000'000;

 private:
  static void hand_over(std::vector<Vector<>>& from, std::vector<Vector<>>& to) {
    to.push_back(std::move(from.back()));
    from.pop_back();
  }

  std::vector<Vector<>> list_;
  std::vector<Vector<>> spare_;
};

}  // namespace cfs45::capi
