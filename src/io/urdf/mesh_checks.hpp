// Assimp is lenient: it reads what it can of a damaged mesh and says so only in its log. Half a mesh would give
// capsules that hold half a link, so each format is checked first for what Assimp would skip, or would not survive.
#pragma once

#include <string>

namespace cfs45::detail {

/// The bytes to give Assimp for a file with that lower-case extension, dot included. Throws FileError.
std::string checked_mesh(std::string bytes, const std::string& extension, const std::string& file);

}  // namespace cfs45::detail
