// Proven lower bounds on the distance from a capsule to an obstacle. A solver gives only a direction; the gap along it
// comes from the support functions, so a solver's fault can shorten a distance but never lengthen it.
#pragma once

#include "cfs45/scene/directions.hpp"
#include "cfs45/scene/hull_direction.hpp"
#include "cfs45/scene/obstacle.hpp"

namespace cfs45 {
namespace detail {

/// The gap along any direction in the world, which need not be unit or even finite.
inline Separation separate_along(const Capsule& capsule, const Obstacle& obstacle, const Vector3d& direction) noexcept {
  const Solid& solid = solid_of(obstacle);
  const Vector3d normal = unit(direction);
  return measure_gap(capsule, normal, support(solid, normal), solid.frame.origin.cwiseAbs().sum() + solid.reach);
}

inline Vector3d direction_from(const Solid& obstacle, const Capsule& capsule) noexcept {
  const Frame& frame = obstacle.frame;
  if (obstacle.shape == Shape::sphere) return -offset_from_segment(frame.origin, capsule.a, capsule.b);
  const Vector3d a = frame.rotate_back(capsule.a - frame.origin), d = frame.rotate_back(capsule.b - capsule.a);
  const Vector3d& half = obstacle.half_size;
  if (obstacle.shape == Shape::box) return frame.rotate(direction_from_box(a, d, half));
  if (obstacle.shape == Shape::capsule) return frame.rotate(offset_between_axes({a, a + d, 0}, {-half, half, 0}));
  if (obstacle.shape == Shape::cylinder) return frame.rotate(direction_from_cylinder(a, d, obstacle.radius, half[2]));
  return frame.rotate(direction_from_hull(a, a + d, obstacle.points));
}

}  // namespace detail

/// Never above the true distance, and within about a nanometre of it while the capsule's axis is outside the obstacle.
/// NaN if the capsule is not finite. Does not allocate.
inline Separation separate(const Capsule& capsule, const Obstacle& obstacle) noexcept {
  return detail::separate_along(capsule, obstacle, detail::direction_from(detail::solid_of(obstacle), capsule));
}

}  // namespace cfs45
