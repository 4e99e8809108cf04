// The commands' arguments as they were typed. Lists of numbers stay text until the joint count is known.
#pragma once

#include <limits>
#include <optional>
#include <string>
#include <vector>

namespace cfs45::cli {

enum ExitCode { success = 0, refused = 1, bad_input = 2 };

struct SetupArguments {
  std::string input;
  bool degrees = false;

  std::optional<std::string> robot;
  std::string base_link;
  std::string tip_link;
  std::string srdf;
  std::string joint_limits;
  std::vector<std::string> package_paths;
  std::vector<std::string> ignored_links;
  std::vector<std::string> tool_capsules;
  std::optional<std::string> tool_point;

  std::optional<std::string> max_velocity;
  std::optional<std::string> max_acceleration;
  std::optional<std::string> max_jerk;
  double max_tool_speed = std::numeric_limits<double>::infinity();

  std::optional<std::string> scene;
  double margin = 0;
};

struct ConvertArguments {
  std::string output;
  double rate = 250;
  std::string profile = "smooth";
  std::optional<double> max_deviation;
  std::optional<double> max_segment;
  std::optional<std::string> stops;
  std::optional<std::string> start_velocity;
  std::optional<std::string> start_acceleration;
  bool waypoint_times = false;
};

/// These throw for bad input.
ExitCode run_convert(const SetupArguments& setup, const ConvertArguments& arguments);
ExitCode run_check(const SetupArguments& setup);

/// The vector instructions that the library was compiled to use.
std::string vector_instructions();

}  // namespace cfs45::cli
