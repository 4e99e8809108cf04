#include <fcl/geometry/shape/box.h>
#include <fcl/geometry/shape/capsule.h>
#include <fcl/geometry/shape/convex.h>
#include <fcl/geometry/shape/cylinder.h>
#include <fcl/geometry/shape/sphere.h>
#include <fcl/narrowphase/distance.h>

#include <exception>

#include "cfs45/fcl.hpp"

namespace cfs45 {
namespace {

constexpr Status not_rigid{Code::invalid_argument, "the FCL object's pose must be a rigid transform within 1e6 m"};

bool read_pose(const fcl::CollisionObjectd& object, detail::Frame& frame) noexcept {
  return detail::make_rigid(object.getTransform().linear(), object.getTransform().translation(), frame);
}

const char* refusal_of(fcl::NODE_TYPE type) noexcept {
  switch (type) {
    case fcl::GEOM_ELLIPSOID:
      return "fcl::Ellipsoid is not supported; enclose it in a capsule or box";
    case fcl::GEOM_CONE:
      return "fcl::Cone is not supported; enclose it in a cylinder or an fcl::Convex";
    case fcl::GEOM_PLANE:
      return "fcl::Plane is not supported; use a large flat box";
    case fcl::GEOM_HALFSPACE:
      return "fcl::Halfspace is not supported; use a large box";
    case fcl::GEOM_TRIANGLE:
      return "fcl::TriangleP is not supported; give its corners to Scene::add_hull";
    case fcl::GEOM_OCTREE:
      return "fcl::OcTree is not supported; add its occupied cells as boxes";
    default:
      return "fcl::BVHModel meshes and custom geometry are not supported; give each convex part to Scene::add_hull";
  }
}

/// FCL's distance, or zero or less if it has none, and the direction between its nearest points.
double ask_fcl(const Capsule& capsule, const fcl::CollisionObjectd& object, Eigen::Vector3d& direction) {
  const fcl::Capsuled shape(capsule.radius, (capsule.b - capsule.a).norm());
  fcl::Transform3d pose = fcl::Transform3d::Identity();
  pose.linear() = detail::rotation_onto(detail::unit(capsule.b - capsule.a));
  pose.translation() = 0.5 * (capsule.a + capsule.b);
  fcl::DistanceResultd result;
  result.nearest_points[0] = result.nearest_points[1] = Eigen::Vector3d::Zero();
  try {
    fcl::distance(&shape, pose, object.collisionGeometry().get(), object.getTransform(), fcl::DistanceRequestd(true),
                  result);
  } catch (const std::exception&) {  // FCL throws at some contacts
    return 0;
  }
  direction = result.nearest_points[0] - result.nearest_points[1];
  return result.min_distance;
}

}  // namespace

Status add_fcl_object(Scene& scene, const fcl::CollisionObjectd& object, double max_speed) {
  detail::Frame frame;
  if (!read_pose(object, frame)) return not_rigid;
  const Eigen::Quaterniond orientation(frame.rotation);
  const fcl::CollisionGeometryd* const geometry = object.collisionGeometry().get();
  if (const auto* box = dynamic_cast<const fcl::Boxd*>(geometry)) {
    return scene.add_box(frame.origin, box->side, max_speed, orientation);
  }
  if (const auto* sphere = dynamic_cast<const fcl::Sphered*>(geometry)) {
    return scene.add_sphere(frame.origin, sphere->radius, max_speed);
  }
  if (const auto* capsule = dynamic_cast<const fcl::Capsuled*>(geometry)) {
    return scene.add_capsule(frame.origin, capsule->radius, capsule->lz, max_speed, orientation);
  }
  if (const auto* cylinder = dynamic_cast<const fcl::Cylinderd*>(geometry)) {
    return scene.add_cylinder(frame.origin, cylinder->radius, cylinder->lz, max_speed, orientation);
  }
  if (const auto* convex = dynamic_cast<const fcl::Convexd*>(geometry)) {
    return scene.add_hull(frame.origin, convex->getVertices(), max_speed, orientation);
  }
  return {Code::invalid_argument, geometry ? refusal_of(geometry->getNodeType()) : "the FCL object has no geometry"};
}

Status move_fcl_object(Scene& scene, int id, const fcl::CollisionObjectd& object) noexcept {
  detail::Frame frame;
  return read_pose(object, frame) ? scene.move(id, frame.origin, Eigen::Quaterniond(frame.rotation)) : not_rigid;
}

Status separate_fcl_object(const Capsule& capsule, const fcl::CollisionObjectd& object, Separation& separation) {
  if (!detail::is_valid(capsule)) return detail::invalid_capsule;
  Scene scene(1);
  if (const Status added = add_fcl_object(scene, object); !added.ok()) return added;
  Eigen::Vector3d direction = Eigen::Vector3d::Zero();
  const double claimed = ask_fcl(capsule, object, direction);
  separation = detail::separate_along(capsule, scene.obstacle(0), direction);

  constexpr double agreement = 1e-6;  // [m], FCL's own tolerance
  if (claimed > 0 && std::abs(claimed - separation.distance) <= agreement) return {};
  if (const Separation own = separate(capsule, scene.obstacle(0)); own.distance > separation.distance) separation = own;
  return {};
}

}  // namespace cfs45
