#pragma once

#include <string>

#include "cfs45/urdf.hpp"
#include "urdf/mesh.hpp"

namespace cfs45::detail {

/// `read_urdf` on texts, for tests and fuzzing. An empty SRDF or limits text stands for no such file, and a limit that
/// is missing is 1. Opens no file, so it refuses meshes.
Robot parse_robot(const std::string& urdf, const std::string& srdf, const std::string& joint_limits);

}  // namespace cfs45::detail
