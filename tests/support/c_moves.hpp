// Plain moves as the C ABI takes them, and its trajectories as the audit reads them.
#pragma once

#include <cfs45.h>

#include <array>
#include <vector>

#include "support/moves.hpp"

namespace support {

/// Views into its own arrays, so it is neither copied nor moved.
class CMove {
 public:
  explicit CMove(const Move& move) : joints_(move.size()), numbers_(11 * joints_) {
    for (std::size_t joint = 0; joint < joints_; ++joint) {
      const auto& [s, t, l] = move[joint];
      const double own[] = {s.p, s.v, s.a, t.p, t.v, t.a, l.v_max, l.a_max, l.j_max, l.v_min, l.a_min};
      for (std::size_t row = 0; row < 11; ++row) numbers_[row * joints_ + joint] = own[row];
    }
    start = {joints_, row(0), row(1), row(2)};
    target = {joints_, row(3), row(4), row(5)};
    const bool mirrored = std::all_of(move.begin(), move.end(), [](const JointMove& joint) {
      return joint.limits.v_min == -joint.limits.v_max && joint.limits.a_min == -joint.limits.a_max;
    });
    limits = {joints_, row(6), row(7), row(8), mirrored ? nullptr : row(9), mirrored ? nullptr : row(10),
              nullptr, nullptr};
  }
  CMove(const CMove&) = delete;
  CMove& operator=(const CMove&) = delete;

  cfs45_state start, target;
  cfs45_limits limits;

 private:
  const double* row(std::size_t index) const { return numbers_.data() + index * joints_; }

  std::size_t joints_;
  std::vector<double> numbers_;
};

class CTrajectory {
 public:
  struct Piece {
    double start, duration;
    std::array<double, 6> coefficients;
  };

  explicit CTrajectory(std::size_t joints) { cfs45_trajectory_create(joints, &handle, nullptr); }
  CTrajectory(const CTrajectory&) = delete;
  CTrajectory& operator=(const CTrajectory&) = delete;
  ~CTrajectory() { cfs45_trajectory_destroy(handle); }

  int joints() const { return static_cast<int>(cfs45_trajectory_joints(handle)); }
  double duration() const { return cfs45_trajectory_duration(handle); }

  std::vector<Piece> pieces(int joint) const {
    const cfs45_piece* first = nullptr;
    std::size_t count = 0;
    cfs45_trajectory_pieces(handle, joint, &first, &count, nullptr);
    std::vector<Piece> copies(count);
    for (std::size_t index = 0; index < count; ++index) {
      copies[index] = {first[index].start, first[index].duration, {}};
      std::copy_n(first[index].coefficients, 6, copies[index].coefficients.begin());
    }
    return copies;
  }

  cfs45_trajectory* handle = nullptr;
};

}  // namespace support
