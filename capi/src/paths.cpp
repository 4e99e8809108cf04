#include <vector>

#include "cfs45/convert.hpp"
#include "handles.hpp"
#include "waypoints.hpp"

using namespace cfs45;
using namespace cfs45::capi;

static_assert(Waypoints::most == max_waypoints);

namespace {

cfs45_convert_options default_convert_options() noexcept {
  const ConvertOptions from;
  cfs45_convert_options options{};
  options.max_deviation = from.max_deviation;
  options.margin = from.margin;
  options.max_tool_speed = from.max_tool_speed;
  options.max_segment = from.max_segment;
  options.profile = static_cast<int32_t>(from.profile);
  return options;
}

Status read_convert_options(const cfs45_convert_options* given, size_t joints, ConvertOptions& options) {
  cfs45_convert_options from = default_convert_options();
  CFS45_TRY(read_options(given, from));
  CFS45_TRY(check_reserved(from.reserved));
  CFS45_TRY(read_profile(from.profile, options.profile));
  if (from.stop_count > 0) {
    if (from.stops == nullptr) return {Code::invalid_argument, "stops is null"};
    if (from.stop_count > Waypoints::most) return {Code::capacity_exceeded, "there are over 1,000,000 stops"};
    options.stops.assign(from.stops, from.stops + from.stop_count);
  }
  options.max_deviation = from.max_deviation;
  options.margin = from.margin;
  options.max_tool_speed = from.max_tool_speed;
  options.max_segment = from.max_segment;
  if (from.start_velocity != nullptr) options.start_velocity = vector(from.start_velocity, joints);
  if (from.start_acceleration != nullptr) options.start_acceleration = vector(from.start_acceleration, joints);
  return {};
}

}  // namespace

cfs45_code cfs45_convert_options_init(cfs45_convert_options* options, size_t size) {
  return write_defaults(default_convert_options(), options, size);
}

cfs45_code cfs45_convert(const double* waypoints, size_t count, size_t joints, const cfs45_limits* limits,
                         const cfs45_robot* robot, const cfs45_scene* scene, cfs45_trajectory* trajectory,
                         const cfs45_convert_options* options, double* waypoint_times, cfs45_status* status) {
  return guarded(status, [&]() -> Status {
    CFS45_NEED(trajectory);
    if (scene != nullptr && robot == nullptr) return {Code::invalid_argument, "a scene needs a robot"};
    Trajectory<>& out = unwrap(trajectory);
    Waypoints path;
    CFS45_TRY(path.assign(waypoints, count, joints, out.joints()));
    CFS45_TRY(check(limits, out.joints()));
    ConvertOptions chosen;
    CFS45_TRY(read_convert_options(options, joints, chosen));

    const Limits<> bounds = limits_from(*limits);
    const Scene empty;
    std::vector<double> times;
    std::vector<double>* const wanted = waypoint_times != nullptr ? &times : nullptr;
    const Status result = robot == nullptr ? convert(path.list(), bounds, out, chosen, wanted)
                                           : convert(path.list(), bounds, robot->robot,
                                                     scene != nullptr ? scene->scene : empty, out, chosen, wanted);
    if (result.ok()) std::copy(times.begin(), times.end(), waypoint_times);
    return result;
  });
}
