// From a link's shapes to capsules, and from capsules to what they sweep over a joint's travel.
#pragma once

#include <functional>

#include "urdf/description.hpp"
#include "urdf/enclose.hpp"

namespace cfs45::detail {

/// Gives a mesh shape's faces, before its scale and origin.
using MeshSource = std::function<Surface(const UrdfLink&, const UrdfShape&)>;

/// The file that a mesh's URL in `urdf_file` stands for. Throws FileError, on `line`, if there is none.
std::string find_mesh(const std::string& url, const std::vector<std::string>& package_paths,
                      const std::string& urdf_file, int line);

/// At most `most` capsules, in the link's frame, that hold all its shapes.
std::vector<Capsule> enclose_link(const UrdfLink& link, const MeshSource& meshes, int most);

/// Capsules that hold the given ones at every position in `travel`, about or along the joint's axis through the origin.
std::vector<Capsule> enclose_sweep(const std::vector<Capsule>& capsules, const UrdfJoint& joint, Range travel,
                                   int most);

}  // namespace cfs45::detail
