#pragma once

#include <vector>

#include "cfs45/robot/chain.hpp"

namespace cfs45::detail {

/// Where a robot's joints and capsules are in the world at one configuration. Only the constructor allocates.
class Posture {
 public:
  Posture() = default;
  explicit Posture(const Chain& chain) : frames_(chain.joints.size() + 1), capsules_(chain.capsules.size()) {}

  /// Needs the chain that the posture was made for, and one position a joint.
  void set(const Chain& chain, const double* position) noexcept {
    for (std::size_t j = 0; j < chain.joints.size(); ++j) {
      frames_[j + 1] = next_frame(frames_[j], chain.joints[j], position[j]);
    }
    for (std::size_t i = 0; i < capsules_.size(); ++i) {
      capsules_[i] = frames_[chain.capsules[i].frame] * chain.capsules[i].shape;
    }
  }

  /// In the order of `Chain::capsules`.
  const Capsule& capsule(int index) const noexcept { return capsules_[index]; }
  const Frame& frame(int index) const noexcept { return frames_[index]; }
  /// Unit, and the way a positive joint velocity turns or slides.
  Vector3d joint_axis(int joint) const noexcept { return frames_[joint + 1].rotation.col(2); }
  /// A point on that axis.
  const Vector3d& joint_origin(int joint) const noexcept { return frames_[joint + 1].origin; }

 private:
  std::vector<Frame> frames_;
  std::vector<Capsule> capsules_;
};

}  // namespace cfs45::detail
