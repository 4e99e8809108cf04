#pragma once

#include <algorithm>
#include <limits>
#include <vector>

#include "cfs45/core/check_pieces.hpp"
#include "cfs45/core/piece_table.hpp"
#include "cfs45/core/state.hpp"
#include "cfs45/core/status.hpp"

namespace cfs45 {

namespace detail {
struct Access;
}

/// For each joint, polynomials of degree five or less that tile [0, duration()], continuous up to acceleration.
/// Once made for a joint count, it holds any state-to-state move without allocating again.
template <int Joints = Eigen::Dynamic>
class Trajectory {
  static_assert(Joints == Eigen::Dynamic || (Joints >= 1 && Joints <= max_joints), "the joint count is out of range");

 public:
  /// At rest at zero. With a run-time joint count it is empty, and allocates when first written.
  Trajectory() : Trajectory(0) {}

  /// Allocates for a run-time joint count; stays empty unless that is from 1 to `max_joints`.
  explicit Trajectory(int joint_count) {
    if (Joints != Eigen::Dynamic) joint_count = Joints;
    if (!detail::check_joint_count(joint_count).ok()) return;
    table_.reset(joint_count, detail::pieces_per_move);
    draft_.reset(joint_count, detail::pieces_per_move);
    for (int joint = 0; joint < joint_count; ++joint) table_.hold(joint, {0, 0, 0});
  }

  Trajectory(const Trajectory& other) { *this = other; }
  Trajectory(Trajectory&&) noexcept = default;
  Trajectory& operator=(Trajectory&&) noexcept = default;
  ~Trajectory() = default;

  /// Allocates only if the joint count differs or the pieces do not fit.
  Trajectory& operator=(const Trajectory& other) {
    if (this == &other) return *this;
    draft_.reset(other.joints(), detail::pieces_per_move);
    table_ = other.table_;
    return *this;
  }

  int joints() const noexcept { return table_.joints(); }
  double duration() const noexcept { return table_.duration(); }

  /// The state at time `t`, clamped to [0, duration()]. From the duration on it is exactly the final state.
  State<Joints> at(double t) const {
    State<Joints> state;
    at(t, state);
    return state;
  }

  /// As above, without allocating if `state` has the right size.
  void at(double t, State<Joints>& state) const {
    if constexpr (Joints == Eigen::Dynamic) {
      state.position.resize(joints());
      state.velocity.resize(joints());
      state.acceleration.resize(joints());
    }
    for (int joint = 0; joint < joints(); ++joint) {
      const detail::Point point = table_.at(joint, t);
      state.position[joint] = point.p;
      state.velocity[joint] = point.v;
      state.acceleration[joint] = point.a;
    }
  }

  /// One joint's jerk just after time `t`; zero outside the trajectory, NaN for a joint that it does not have.
  double jerk(int joint, double t) const noexcept { return has(joint) ? table_.jerk(joint, t) : nan; }

  /// Empty for a joint that the trajectory does not have.
  Pieces pieces(int joint) const noexcept { return has(joint) ? table_.pieces(joint) : Pieces(); }

  /// One joint's exact extrema; NaN for a joint that the trajectory does not have.
  Extrema extrema(int joint, Derivative order = Derivative::position) const noexcept {
    return has(joint) ? table_.extrema(joint, order) : Extrema{nan, nan, nan, nan};
  }

  /// Takes a motion made elsewhere, a list of pieces for each joint, if it is continuous and ends together.
  Status assign(const std::vector<std::vector<Piece>>& rows) {
    const auto count = static_cast<int>(std::min<std::size_t>(rows.size(), max_joints + 1));
    if (const Status status = detail::check_joint_count(count); !status.ok()) return status;
    if (Joints != Eigen::Dynamic && count != Joints) return {Code::size_mismatch, "give one list of pieces a joint"};
    const double end = rows[0].empty() ? 0 : rows[0].back().start + rows[0].back().duration;
    std::size_t longest = detail::pieces_per_move;
    for (int joint = 0; joint < count; ++joint) {
      if (const char* fault = detail::fault_in(Pieces(rows[joint].data(), rows[joint].size()), end)) {
        return detail::joint_status(Code::invalid_argument, fault, joint);
      }
      longest = std::max(longest, rows[joint].size());
    }
    draft_.reset(count, detail::pieces_per_move);
    table_.reset(count, static_cast<int>(longest));
    for (int joint = 0; joint < count; ++joint) {
      for (const Piece& piece : rows[joint]) table_.push(joint, piece);
      table_.set_last(joint, detail::point_at(rows[joint].back(), rows[joint].back().duration));
    }
    table_.set_duration(end);
    return {};
  }

 private:
  friend struct detail::Access;

  static constexpr double nan = std::numeric_limits<double>::quiet_NaN();
  bool has(int joint) const noexcept { return joint >= 0 && joint < joints(); }

  detail::PieceTable table_;
  detail::PieceTable draft_;
};

namespace detail {

/// The library's own way into a trajectory.
struct Access {
  template <class AnyTrajectory>
  static auto& table(AnyTrajectory& trajectory) noexcept {
    return trajectory.table_;
  }

  /// Scratch space in which a move is built, so that a failed call leaves the table as it was.
  template <int Joints>
  static PieceTable& draft(Trajectory<Joints>& trajectory) noexcept {
    return trajectory.draft_;
  }
};

}  // namespace detail
}  // namespace cfs45
