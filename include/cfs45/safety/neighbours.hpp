// The broad phase: one pass over the scene sets aside every obstacle that cannot come near the arm for a while.
#pragma once

#include <algorithm>
#include <vector>

#include "cfs45/core/numbers.hpp"
#include "cfs45/scene/scene.hpp"

namespace cfs45::detail {

/// A box along the world's axes; empty at first.
struct AxisBox {
  Vector3d lower = Vector3d::Constant(infinity);
  Vector3d upper = Vector3d::Constant(-infinity);

  /// Around a capsule at two places, and `extra` metres more.
  static AxisBox around(const Capsule& one, const Capsule& other, double extra) noexcept {
    const Vector3d reach = Vector3d::Constant(one.radius + extra);
    return {one.a.cwiseMin(one.b).cwiseMin(other.a.cwiseMin(other.b)) - reach,
            one.a.cwiseMax(one.b).cwiseMax(other.a.cwiseMax(other.b)) + reach};
  }
  void include(const AxisBox& box, double extra = 0) noexcept {
    lower = lower.cwiseMin(box.lower - Vector3d::Constant(extra));
    upper = upper.cwiseMax(box.upper + Vector3d::Constant(extra));
  }
  bool contains(const AxisBox& box) const noexcept {
    return (box.lower - lower).cwiseMin(upper - box.upper).minCoeff() >= 0;
  }
  /// Whether another box, or an obstacle's bounds, is more than `distance` away.
  template <class Box>
  bool is_clear_of(const Box& box, double distance) const noexcept {
    const Vector3d apart = (lower - box.upper).cwiseMax(box.lower - upper);
    return (apart + apart.cwiseAbs()).squaredNorm() > 4 * distance * distance;  // twice the positive part, unbranched
  }
};

class Neighbours {
 public:
  /// The list stays valid while the arm is within `skin` metres of where it was when the list was made.
  explicit Neighbours(double skin) : skin_(skin), listed_(capacity) {}

  void begin(const Scene& scene, double margin) noexcept {
    scene_ = &scene;
    margin_ = margin;
    region_ = {};
    until_ = 0;
  }

  /// Calls `visit(bounds)` for every obstacle that can be within the margin of `box` by `time` seconds after the
  /// sighting, until it returns false.
  template <class Visit>
  void visit_near(const AxisBox& box, double time, Visit&& visit) noexcept {
    if (!(time <= until_ && region_.contains(box))) list(box, time);
    const ObstacleBounds* const bounds = scene_->bounds();
    const int total = count_ + scene_->size() - unlisted_from_;
    for (int k = 0; k < total; ++k) {
      const ObstacleBounds& obstacle = bounds[k < count_ ? listed_[k] : unlisted_from_ + k - count_];
      if (!box.is_clear_of(obstacle, margin_ + obstacle.max_speed * time) && !visit(obstacle)) return;
    }
  }

 private:
  static constexpr int capacity = 1024;

  void list(const AxisBox& box, double time) noexcept {
    region_.include(box, skin_);
    until_ = std::max(until_, 2 * time);
    const ObstacleBounds* const bounds = scene_->bounds();
    const int size = scene_->size();
    int count = 0, index = 0;
    for (; index < size && count < capacity; ++index) {
      if (!region_.is_clear_of(bounds[index], margin_ + bounds[index].max_speed * until_)) listed_[count++] = index;
    }
    count_ = count;
    unlisted_from_ = index;
  }

  double skin_;
  std::vector<int> listed_;
  int count_ = 0;
  int unlisted_from_ = 0;  // where the list filled up; from here on every obstacle is looked at
  const Scene* scene_ = nullptr;
  double margin_ = 0;
  AxisBox region_;
  double until_ = 0;
};

}  // namespace cfs45::detail
