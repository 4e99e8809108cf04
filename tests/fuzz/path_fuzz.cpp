#include <algorithm>

#include "parse.hpp"
#include "reader_fuzz.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const cfs45::Robot six = cfs45::Robot::xarm6();
  static const cfs45::Robot two = cfs45::Robot::planar();
  for (const cfs45::Robot* robot : {&six, &two, static_cast<const cfs45::Robot*>(nullptr)}) {
    feed(data, size, [&](const std::string& text) {
      const cfs45::Path path = cfs45::detail::parse_path(text, "input", robot, {size % 2 == 1});
      const auto joints = static_cast<int>(path.joint_names.size());
      require(robot == nullptr ? joints > 0 : joints == robot->joints(), "the joint count");
      require(!path.waypoints.empty() && path.lines.size() == path.waypoints.size(), "a line for each waypoint");
      require(path.lines.back() <= 1 + std::count(text.begin(), text.end(), '\n'), "lines within the file");
      for (const auto& waypoint : path.waypoints) require(waypoint.size() == joints && waypoint.allFinite(), "finite");
    });
  }
  return 0;
}
