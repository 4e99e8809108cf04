// Any serial arm, from its URDF. Link with cfs45::io.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cfs45/io/file_error.hpp"
#include "cfs45/robot.hpp"

namespace cfs45 {

struct UrdfOptions {
  std::string base_link;     ///< Its frame becomes the world's. The URDF's root unless given.
  std::string tip_link;      ///< Its origin becomes the tool point. Needed only if the movable joints fork.
  std::string srdf;          ///< A file that lists pairs of links not to check against each other.
  std::string joint_limits;  ///< MoveIt's joint_limits.yaml.
  /// Folders that are, or hold, the packages of `package://` meshes. A package around the URDF is found without them.
  std::vector<std::string> package_paths;
  /// Links off the chain to leave out, with all beyond them: a second arm, say. Nothing is checked against those.
  std::vector<std::string> ignored_links;
  /// For the joints that no file gives this limit. They lower none that a file does give.
  std::optional<double> default_max_velocity, default_max_acceleration, default_max_jerk;
  /// From 1 to 8. More fit more tightly, and cost time in every check.
  int max_capsules_per_link = 3;
};

/// The chain from the base to the tip, with capsules that enclose each link's collision geometry. Every other link is
/// attached to the chain under its own name, and enclosed over the whole travel of any joints that lead to it.
/// Throws FileError for anything that it cannot read or enclose, and for a missing limit.
Robot read_urdf(const std::string& file, const UrdfOptions& options = {});

}  // namespace cfs45
