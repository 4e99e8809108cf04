#include "urdf/description.hpp"

#include <urdf_parser/urdf_parser.h>

#include <Eigen/Geometry>

#include "text.hpp"
#include "urdf/vetted_urdf.hpp"

namespace cfs45::detail {
namespace {

Vector3d vector_of(const urdf::Vector3& v) { return {v.x, v.y, v.z}; }

Frame frame_of(const urdf::Pose& pose) {
  const urdf::Rotation& q = pose.rotation;
  return {Eigen::Quaterniond(q.w, q.x, q.y, q.z).normalized().toRotationMatrix(), vector_of(pose.position)};
}

void take_shape(const urdf::Collision& collision, UrdfShape& shape) {
  shape.origin = frame_of(collision.origin);
  const urdf::Geometry& geometry = *collision.geometry;
  if (geometry.type == urdf::Geometry::BOX) {
    shape.size = vector_of(static_cast<const urdf::Box&>(geometry).dim);
  } else if (geometry.type == urdf::Geometry::SPHERE) {
    shape.kind = UrdfShape::Kind::sphere;
    shape.radius = static_cast<const urdf::Sphere&>(geometry).radius;
  } else if (geometry.type == urdf::Geometry::CYLINDER) {
    shape.kind = UrdfShape::Kind::cylinder;
    shape.radius = static_cast<const urdf::Cylinder&>(geometry).radius;
    shape.size[2] = static_cast<const urdf::Cylinder&>(geometry).length;
  } else {
    shape.kind = UrdfShape::Kind::mesh;
    shape.mesh = static_cast<const urdf::Mesh&>(geometry).filename;
    shape.size = vector_of(static_cast<const urdf::Mesh&>(geometry).scale);
  }
}

void take_joint(const urdf::Joint& parsed, UrdfJoint& joint, const std::string& file) {
  joint.origin = frame_of(parsed.parent_to_joint_origin_transform);
  if (parsed.type == urdf::Joint::FIXED) return;
  if (parsed.type == urdf::Joint::FLOATING || parsed.type == urdf::Joint::PLANAR) {
    joint.kind = UrdfJoint::Kind::several_axes;
    return;
  }
  const auto refuse = [&](const char* cause) {
    throw FileError(file, joint.line, "joint " + in_quotes(joint.name) + cause);
  };
  joint.kind = parsed.type == urdf::Joint::PRISMATIC ? UrdfJoint::Kind::prismatic : UrdfJoint::Kind::revolute;
  if (vector_of(parsed.axis).norm() < 1e-6) refuse(" has an axis of zero");
  joint.axis = unit(vector_of(parsed.axis));
  if (parsed.limits) joint.max_velocity = parsed.limits->velocity;
  if (parsed.type != urdf::Joint::CONTINUOUS) {
    if (!joint.lacks_range) joint.range = {parsed.limits->lower, parsed.limits->upper};
    if (parsed.safety) joint.soft_range = {parsed.safety->soft_lower_limit, parsed.safety->soft_upper_limit};
  }
  if (joint.range.low > joint.range.high) refuse(" has its lower limit above its upper one");
  if (parsed.mimic) {
    joint.mimicked = parsed.mimic->joint_name;
    joint.multiplier = parsed.mimic->multiplier;
    joint.offset = parsed.mimic->offset;
  }
}

}  // namespace

Description parse_description(const std::string& text, const std::string& file) {
  Description description{file, {}, {}, 0};
  const urdf::ModelInterfaceSharedPtr model = urdf::parseURDF(vet_urdf(text, description));
  if (!model) throw FileError(file, 0, "urdfdom refused the file");
  // Links own their children, so a long chain would otherwise be freed by a deep recursion.
  for (const auto& [name, link] : model->links_) link->child_links.clear();
  for (UrdfLink& link : description.links) {
    const urdf::LinkConstSharedPtr parsed = model->getLink(link.name);
    if (!parsed || parsed->collision_array.size() != link.shapes.size()) {
      throw FileError(file, link.line, "urdfdom did not read all of link " + in_quotes(link.name));
    }
    for (std::size_t i = 0; i < link.shapes.size(); ++i) take_shape(*parsed->collision_array[i], link.shapes[i]);
  }
  for (UrdfJoint& joint : description.joints) {
    const urdf::JointConstSharedPtr parsed = model->getJoint(joint.name);
    if (!parsed) throw FileError(file, joint.line, "urdfdom did not read joint " + in_quotes(joint.name));
    take_joint(*parsed, joint, file);
  }
  return description;
}

}  // namespace cfs45::detail
