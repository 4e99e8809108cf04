// The robot, scene and limits that the arguments ask for. Bad arguments throw.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cfs45/io.hpp"
#include "commands.hpp"

namespace cfs45::cli {

struct Setup {
  std::optional<Robot> robot;
  Scene scene;
  std::vector<std::string> joint_names;  ///< The input file's, once it has been read.
};

Setup load_setup(const SetupArguments& arguments);

Limits<> load_limits(const SetupArguments& arguments, const Setup& setup);

/// Finite numbers separated by commas.
std::vector<double> numbers_in(const std::string& option, const std::string& list);

/// One number for all joints, or one for each.
Vector<> joint_values_in(const std::string& option, const std::string& list, int joints);

}  // namespace cfs45::cli
