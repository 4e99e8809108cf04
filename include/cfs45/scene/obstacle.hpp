#pragma once

#include <bitset>
#include <cstdint>
#include <vector>

#include "cfs45/core/capsule.hpp"

namespace cfs45 {

enum class Shape : std::int32_t { box, sphere, capsule, cylinder, hull };

/// A convex body as a Scene holds it. Capsules and cylinders lie along the z axis of their frame.
struct Obstacle {
  Shape shape = Shape::sphere;
  detail::Frame frame;  ///< `frame.origin` is the center, `frame.rotation` the orientation.
  /// Half the edges of a box; (0, 0, half the length) for a capsule or cylinder; zero otherwise.
  Eigen::Vector3d half_size = Eigen::Vector3d::Zero();
  double radius = 0;                    ///< Of a sphere, capsule or cylinder.
  double reach = 0;                     ///< No point is farther from the center.
  double max_speed = 0;                 ///< Of any of its points [m/s].
  std::vector<Eigen::Vector3d> points;  ///< Of a hull, in the obstacle's frame.
  std::bitset<256> allowed_links;
  char name[64] = {};

  bool may_touch(int link) const noexcept { return allowed_links[static_cast<std::size_t>(link)]; }
};

namespace detail {

/// The largest `direction . x` over the obstacle, both in its own frame, for a unit direction.
inline double local_support(const Obstacle& obstacle, const Vector3d& direction) noexcept {
  if (obstacle.shape == Shape::hull) {
    double most = direction.dot(obstacle.points.front());
    for (const Vector3d& point : obstacle.points) most = std::max(most, direction.dot(point));
    return most;
  }
  const double share = obstacle.shape == Shape::cylinder ? direction.head<2>().norm() : 1;
  return direction.cwiseAbs().dot(obstacle.half_size) + share * obstacle.radius;
}

/// The largest `normal . x` over the obstacle in the world, for a unit normal.
inline double support(const Obstacle& obstacle, const Vector3d& normal) noexcept {
  return normal.dot(obstacle.frame.origin) + local_support(obstacle, obstacle.frame.rotate_back(normal));
}

/// For the broad phase: a box along the world's axes around one obstacle, rounded outward.
struct ObstacleBounds {
  Vector3d lower = Vector3d::Zero();
  Vector3d upper = Vector3d::Zero();
  double max_speed = 0;
  int id = 0;

  /// The squared distance to another such box; zero where they overlap.
  double squared_distance(const Vector3d& other_lower, const Vector3d& other_upper) const noexcept {
    return (lower - other_upper).cwiseMax(other_lower - upper).cwiseMax(0.0).squaredNorm();
  }
};

inline ObstacleBounds bounds_of(const Obstacle& obstacle, int id) noexcept {
  const Frame& frame = obstacle.frame;
  const double allowance = rounding_allowance * (1 + frame.origin.cwiseAbs().sum() + obstacle.reach);
  ObstacleBounds bounds{frame.origin, frame.origin, obstacle.max_speed, id};
  for (int axis = 0; axis < 3; ++axis) {
    const Vector3d direction = frame.rotation.row(axis);
    const double ahead = local_support(obstacle, direction);
    bounds.upper[axis] += ahead + allowance;
    bounds.lower[axis] -= (obstacle.shape == Shape::hull ? local_support(obstacle, -direction) : ahead) + allowance;
  }
  return bounds;
}

}  // namespace detail
}  // namespace cfs45
