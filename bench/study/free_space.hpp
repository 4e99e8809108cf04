#pragma once

#include <algorithm>
#include <limits>
#include <vector>

#include "cfs45/certify.hpp"
#include "study/random.hpp"
#include "study/work.hpp"
#include "study/world.hpp"

namespace study {

/// Where a generalized spine ends.
template <int Joints>
struct Spine {
  cfs45::Vector<Joints> tip;
  bool reached = false;
  bool trapped = true;  ///< It could not leave its root.
};

/// What the planners ask about the last sighting, each question charged to the simulated computer.
template <int Joints>
class FreeSpace {
 public:
  using Vector = cfs45::Vector<Joints>;
  static constexpr int spine_steps = 5;
  static constexpr double far_clearance = 1000;  ///< m

  FreeSpace(const World& world, std::uint64_t seed)
      : world_(world), random_(seed, 1), certifier_(world.robot()), root_(world.robot()), walker_(world.robot()) {
    for (int joint = 0; joint < Joints; ++joint) {
      lower_[joint] = world.scenario().arm.links[joint].min_position;
      upper_[joint] = world.scenario().arm.links[joint].max_position;
    }
  }

  Work& work() { return work_; }
  Random& random() { return random_; }
  Vector sample() { return random_.between(lower_, upper_); }

  /// The point pi radians from `from` along `direction`, or where that ray leaves the joint range.
  Vector far_along(const Vector& from, const Vector& direction) const {
    const Vector inside = from.cwiseMax(lower_).cwiseMin(upper_);
    const double norm = direction.norm();
    double scale = norm > 0 ? pi / norm : 0;
    for (int joint = 0; joint < Joints; ++joint) {
      const double end = direction[joint] > 0 ? upper_[joint] : lower_[joint];
      if (direction[joint] != 0) scale = std::min(scale, (end - inside[joint]) / direction[joint]);
    }
    return inside + scale * direction;
  }

  Vector random_far_node(const Vector& from) { return far_along(from, sample()); }

  /// The distance to the nearest obstacle. The table counts only when it is close, or it would set nearly every weight.
  double clearance(const Vector& position) {
    work_.spent += cost::clearance;
    (void)require(world_.robot().place_capsules(position, capsules_));
    double least = far_clearance;
    int id = 0;
    for (const Obstacle& obstacle : world_.scenario().obstacles) {
      const double counts_below = obstacle.is_table ? std::min(least, close_clearance) : least;
      const double gap = gap_below(world_.scene().obstacle(id++), obstacle, counts_below);
      least = std::min(least, gap);
    }
    return least;
  }

  /// Clear of the obstacles and of itself.
  bool is_free(const Vector& position) {
    work_.spent += cost::spine_step;
    cfs45::Clearance least;
    (void)require(certifier_.clearance(position, world_.scene(), least));
    return least.distance > 0;
  }

  /// Measures the clearances and separating planes at the root of the spines that follow.
  void take_root(const Vector& position) {
    work_.spent += cost::clearance;
    (void)require(root_.measure(position, world_.scene()));
    root_position_ = position;
    walker_has_planes_ = false;
  }

  bool root_is_close() const { return is_close(root_); }

  /// A generalized spine from the root, on the root's planes. `on_step` is given the end of every step.
  template <class OnStep>
  Spine<Joints> grow(const Vector& toward, const OnStep& on_step) {
    return chain(
        toward,
        [&](const Vector& from) {
          if (!walker_has_planes_) walker_ = root_;
          walker_has_planes_ = true;
          (void)require(walker_.move(from));
        },
        on_step);
  }

  Spine<Joints> grow(const Vector& toward) {
    return grow(toward, [](const Vector&) {});
  }

  /// The same with true clearances at every step.
  Spine<Joints> grow_measuring(const Vector& toward) {
    return chain(
        toward,
        [&](const Vector& from) {
          work_.spent += cost::clearance;
          walker_has_planes_ = false;
          (void)require(walker_.measure(from, world_.scene()));
        },
        [](const Vector&) {});
  }

 private:
  static bool is_close(const cfs45::Bubble& bubble) {
    for (int link = 1; link <= Joints; ++link) {
      if (bubble.clearance(link) < close_clearance) return true;
    }
    return false;
  }

  template <class MoveWalker, class OnStep>
  Spine<Joints> chain(const Vector& toward, const MoveWalker& move_walker, const OnStep& on_step) {
    Spine<Joints> spine{root_position_};
    for (int step = 0; step < spine_steps && !spine.reached; ++step) {
      work_.spent += cost::spine_step;
      if (step > 0) move_walker(spine.tip);
      const cfs45::Bubble& bubble = step == 0 ? root_ : walker_;
      if (step > 0 && is_close(bubble)) break;
      const double share = bubble.spine(toward);
      spine.reached = share >= 1;
      if (!spine.reached && share * (toward - spine.tip).norm() < same_position) break;
      spine.tip = spine.reached ? toward : Vector(spine.tip + share * (toward - spine.tip));
      spine.trapped = false;
      on_step(spine.tip);
    }
    return spine;
  }

  /// The gap from the placed capsules to a box if it is below `limit`. Their bounding boxes rule out most pairs.
  double gap_below(const cfs45::Obstacle& seen, const Obstacle& obstacle, double limit) const {
    double least = std::numeric_limits<double>::infinity();
    for (int link = Joints - 1; link >= 0 && obstacle.can_touch(link); --link) {
      const cfs45::Capsule& capsule = capsules_[link];
      const Eigen::Vector3d apart = ((capsule.a + capsule.b) / 2 - seen.center()).cwiseAbs() -
                                    (capsule.a - capsule.b).cwiseAbs() / 2 - seen.size() / 2;
      const double within = std::max(limit + capsule.radius, 0.0);
      if (apart.cwiseMax(0).squaredNorm() > within * within) continue;
      const double gap = cfs45::separate(capsule, seen).distance;
      if (gap < limit) least = limit = gap;
    }
    return least;
  }

  const World& world_;
  Random random_;
  Work work_;
  Vector lower_;
  Vector upper_;
  std::vector<cfs45::Capsule> capsules_;
  cfs45::Certifier certifier_;
  Vector root_position_ = Vector::Zero();
  cfs45::Bubble root_;
  cfs45::Bubble walker_;  ///< Moves along a spine, so that the root's bubble serves the first step of every spine.
  bool walker_has_planes_ = false;
};

}  // namespace study
