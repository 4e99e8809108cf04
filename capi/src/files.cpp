#include <memory>
#include <string>
#include <vector>

#include "cfs45/io.hpp"
#include "cfs45/urdf.hpp"
#include "handles.hpp"

using namespace cfs45;
using namespace cfs45::capi;

namespace {

#ifdef CFS45_HAVE_IO
constexpr bool have_io = true;
#else
constexpr bool have_io = false;
#endif

/// Without the readers `work` is never called, so that nothing refers to them at link time. It is a template for that.
template <class Work>
cfs45_code with_file(const char* file, cfs45_status* status, const Work& work) noexcept {
  return guarded(status, [&]() -> Status {
    CFS45_NEED(file);
    if constexpr (have_io) {
      return work(std::string(file));
    } else {
      return {static_cast<Code>(CFS45_UNAVAILABLE),
              "this build of CFS45 cannot read or write files; install the development packages of yaml-cpp, urdfdom, "
              "Assimp and TinyXML-2, and build it again"};
    }
  });
}

struct OwnedTable : cfs45_table {
  using Rows = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

  explicit OwnedTable(Samples read)
      : cfs45_table{},
        own(std::move(read)),
        own_position(own.position),
        own_velocity(own.velocity),
        own_acceleration(own.acceleration) {
    for (const std::string& name : own.joint_names) own_names.push_back(name.c_str());
    for (const std::string& warning : own.warnings) own_warnings.push_back(warning.c_str());
    const auto given = [](const auto& values) { return values.size() > 0 ? values.data() : nullptr; };
    rows = own_position.rows();
    joints = own_position.cols();
    joint_names = own_names.data();
    time = given(own.time);
    position = given(own_position);
    velocity = given(own_velocity);
    acceleration = given(own_acceleration);
    lines = own.lines.data();
    warnings = own_warnings.data();
    warning_count = own_warnings.size();
  }

  Samples own;
  Rows own_position, own_velocity, own_acceleration;
  std::vector<const char*> own_names, own_warnings;
};

[[maybe_unused]] Samples as_samples(Path path) {
  Samples samples;
  samples.position.resize(path.waypoints.size(), path.joint_names.size());
  for (Eigen::Index row = 0; row < samples.position.rows(); ++row) samples.position.row(row) = path.waypoints[row];
  samples.joint_names = std::move(path.joint_names);
  samples.lines = std::move(path.lines);
  samples.warnings = std::move(path.warnings);
  return samples;
}

template <class Read>
cfs45_code read_table(const char* file, const cfs45_robot* robot, const cfs45_read_options* options,
                      const cfs45_table** table, cfs45_status* status, const Read& read) {
  return with_file(file, status, [&](const auto& name) -> Status {
    CFS45_NEED(table);
    cfs45_read_options from{};
    CFS45_TRY(read_options(options, from));
    CFS45_TRY(check_reserved(from.reserved));
    ReadOptions chosen;
    chosen.degrees = from.degrees != 0;
    *table = new OwnedTable(robot != nullptr ? read(name, robot->robot, chosen) : read(name, chosen));
    return {};
  });
}

[[maybe_unused]] Status read_strings(const char* const* given, size_t count, std::vector<std::string>& strings) {
  if (count > 10'000) return {Code::capacity_exceeded, "a list has over 10,000 strings"};
  for (size_t index = 0; index < count; ++index) {
    if (given == nullptr || given[index] == nullptr) return {Code::invalid_argument, "a string in a list is null"};
    strings.emplace_back(given[index]);
  }
  return {};
}

cfs45_urdf_options default_urdf_options() noexcept {
  cfs45_urdf_options options{};
  options.default_max_velocity = options.default_max_acceleration = options.default_max_jerk = -1;
  options.max_capsules_per_link = UrdfOptions().max_capsules_per_link;
  return options;
}

[[maybe_unused]] Status read_urdf_options(const cfs45_urdf_options* given, UrdfOptions& options) {
  cfs45_urdf_options from = default_urdf_options();
  CFS45_TRY(read_options(given, from));
  CFS45_TRY(check_reserved(from.reserved));
  const auto text = [](const char* value) { return value != nullptr ? value : ""; };
  const auto limit = [](double value) { return value == -1 ? std::nullopt : std::optional(value); };
  options.base_link = text(from.base_link);
  options.tip_link = text(from.tip_link);
  options.srdf = text(from.srdf);
  options.joint_limits = text(from.joint_limits);
  options.default_max_velocity = limit(from.default_max_velocity);
  options.default_max_acceleration = limit(from.default_max_acceleration);
  options.default_max_jerk = limit(from.default_max_jerk);
  options.max_capsules_per_link = from.max_capsules_per_link;
  CFS45_TRY(read_strings(from.ignored_links, from.ignored_link_count, options.ignored_links));
  return read_strings(from.package_paths, from.package_path_count, options.package_paths);
}

}  // namespace

void cfs45_table_destroy(const cfs45_table* table) { delete static_cast<const OwnedTable*>(table); }

cfs45_code cfs45_read_options_init(cfs45_read_options* options, size_t size) {
  return write_defaults(cfs45_read_options{}, options, size);
}

cfs45_code cfs45_urdf_options_init(cfs45_urdf_options* options, size_t size) {
  return write_defaults(default_urdf_options(), options, size);
}

cfs45_code cfs45_read_path(const char* file, const cfs45_robot* robot, const cfs45_read_options* options,
                           const cfs45_table** table, cfs45_status* status) {
  return read_table(file, robot, options, table, status,
                    [](const auto&... arguments) { return as_samples(read_path(arguments...)); });
}

cfs45_code cfs45_read_samples(const char* file, const cfs45_robot* robot, const cfs45_read_options* options,
                              const cfs45_table** table, cfs45_status* status) {
  return read_table(file, robot, options, table, status,
                    [](const auto&... arguments) { return read_samples(arguments...); });
}

cfs45_code cfs45_read_scene(const char* file, const cfs45_robot* robot, cfs45_scene** scene, cfs45_status* status) {
  return with_file(file, status, [&](const auto& name) -> Status {
    CFS45_NEED(scene);
    *scene = new cfs45_scene{robot != nullptr ? read_scene(name, robot->robot) : read_scene(name)};
    return {};
  });
}

cfs45_code cfs45_read_urdf(const char* file, const cfs45_urdf_options* options, cfs45_robot** robot,
                           cfs45_status* status) {
  return with_file(file, status, [&](const auto& name) -> Status {
    CFS45_NEED(robot);
    UrdfOptions chosen;
    CFS45_TRY(read_urdf_options(options, chosen));
    *robot = new cfs45_robot(read_urdf(name, chosen));
    return {};
  });
}

cfs45_code cfs45_write_samples(const char* file, const cfs45_trajectory* trajectory, double rate,
                               const char* const* joint_names, size_t name_count, cfs45_status* status) {
  return with_file(file, status, [&](const auto& name) -> Status {
    CFS45_NEED(trajectory);
    std::vector<std::string> names;
    CFS45_TRY(read_strings(joint_names, name_count, names));
    write_samples(name, unwrap(trajectory), rate, names);
    return {};
  });
}
