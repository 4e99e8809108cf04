// The two files that MoveIt keeps beside a URDF.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "cfs45/robot.hpp"
#include "urdf/description.hpp"

namespace cfs45::detail {

struct GivenLimits {
  Range range;
  std::optional<double> max_velocity, max_acceleration, max_jerk;
};

/// A joint_limits.yaml, by joint name. Throws FileError, also for a joint that the description does not have.
std::map<std::string, GivenLimits> parse_joint_limits(const std::string& text, const std::string& file,
                                                      const Description& description);

/// Turns pairs of links off and on as an SRDF says. Links that the robot does not have are passed over, which can only
/// leave a check on. Throws FileError.
void apply_srdf(const std::string& text, const std::string& file, Robot& robot);

}  // namespace cfs45::detail
