#pragma once

#include <Eigen/Core>
#include <utility>

#include "cfs45/core/point.hpp"

namespace cfs45 {

/// One number a joint. `Joints` is the joint count, or `Eigen::Dynamic`.
template <int Joints = Eigen::Dynamic>
using Vector = Eigen::Matrix<double, Joints, 1>;

template <int Joints = Eigen::Dynamic>
struct State {
  Vector<Joints> position;
  Vector<Joints> velocity;
  Vector<Joints> acceleration;

  /// At rest at zero; empty with a run-time joint count.
  State() : State(Vector<Joints>::Zero(Joints == Eigen::Dynamic ? 0 : Joints)) {}
  /// At rest.
  explicit State(const Vector<Joints>& p) : State(p, Vector<Joints>::Zero(p.size())) {}
  State(const Vector<Joints>& p, Vector<Joints> v) : State(p, std::move(v), Vector<Joints>::Zero(p.size())) {}
  State(Vector<Joints> p, Vector<Joints> v, Vector<Joints> a)
      : position(std::move(p)), velocity(std::move(v)), acceleration(std::move(a)) {}

  int joints() const noexcept { return static_cast<int>(position.size()); }
};

namespace detail {

template <int Joints>
StateView view(const State<Joints>& state) noexcept {
  return {state.position.data(), state.velocity.data(), state.acceleration.data()};
}

template <int Joints>
bool has_size(const State<Joints>& state, int joints) noexcept {
  return state.position.size() == joints && state.velocity.size() == joints && state.acceleration.size() == joints;
}

}  // namespace detail
}  // namespace cfs45
