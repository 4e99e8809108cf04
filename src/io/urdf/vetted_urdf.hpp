// urdfdom prints its errors to the console without a line, and survives some that must not be survived: after a bad
// <inertial>, <visual> or <collision> it keeps the link and drops its remaining collision geometry. It also ignores
// unknown attributes and repeated elements, and lets a link have two parents. So it is given only a vetted copy.
#pragma once

#include <string>

#include "urdf/description.hpp"

namespace cfs45::detail {

/// Fills in the names, lines and tree of `description`, and returns a URDF of only what that needs, in a form that
/// urdfdom reads in full. Throws FileError.
std::string vet_urdf(const std::string& text, Description& description);

}  // namespace cfs45::detail
