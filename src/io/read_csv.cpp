// Paths and sampled trajectories from tables.
#include <cmath>

#include "csv_table.hpp"
#include "parse.hpp"
#include "text.hpp"

namespace cfs45 {
namespace detail {
namespace {

using csv::Column;
using csv::radians_per_degree;
using csv::Rows;
using csv::Table;

constexpr std::size_t max_csv_bytes = 256 * mebibyte;
constexpr std::size_t max_path_rows = 1'000'000;
constexpr std::size_t max_sample_rows = 2'000'000;
constexpr double two_turns = 720 * radians_per_degree;
constexpr const char* degrees_hint = "the angles look like degrees; if so, ask for degrees (--degrees)";

Table read_table_for(std::string_view text, const std::string& file, const Robot* robot, Rows rows, bool degrees) {
  csv::TableRequest request{rows, rows == Rows::waypoints ? max_path_rows : max_sample_rows, {}, {}, degrees};
  if (robot != nullptr && robot->joints() == 0) throw FileError(file, 0, "the robot has no joints");
  for (int joint = 0; robot != nullptr && joint < robot->joints(); ++joint) {
    request.joint_names.push_back(robot->joint(joint).name);
    request.prismatic.push_back(robot->joint(joint).type == JointType::prismatic);
  }
  return csv::read_table(text, file, request);
}

/// Some angle is far beyond its range or beyond two turns, and none would be as degrees.
bool looks_like_degrees(const Table& table, const Robot* robot) {
  if (!table.radians_assumed) return false;
  const std::vector<double>& positions = table.values[Column::position];
  const Joint unbounded;
  bool is_large = false;
  for (std::size_t at = 0; at < positions.size(); ++at) {
    const Joint& joint = robot != nullptr ? robot->joint(static_cast<int>(at % robot->joints())) : unbounded;
    if (joint.type == JointType::prismatic) continue;
    const auto fits = [&](double angle, double slack) {
      return angle >= std::max(joint.min_position - slack, -two_turns) &&
             angle <= std::min(joint.max_position + slack, two_turns);
    };
    constexpr double one_radian = 1;  // A small overshoot is not a matter of units.
    if (!fits(positions[at] * radians_per_degree, one_radian)) return false;
    is_large = is_large || !fits(positions[at], one_radian);
  }
  return is_large;
}

/// Refuses a position outside its joint's range, but takes a limit that came through degrees for the limit itself.
void hold_to_range(Table& table, const std::string& file, const Robot& robot) {
  std::vector<double>& positions = table.values[Column::position];
  for (std::size_t at = 0; at < positions.size(); ++at) {
    const Joint& joint = robot.joint(static_cast<int>(at % robot.joints()));
    const double inside = std::clamp(positions[at], joint.min_position, joint.max_position);
    if (std::abs(positions[at] - inside) <= 4 * epsilon * std::abs(inside)) {
      positions[at] = inside;
      continue;
    }
    const char* const unit = joint.type == JointType::prismatic ? " m" : " rad";
    std::string cause = in_quotes(joint.name) + " is at ";
    append_number(cause, positions[at]);
    append_number(cause.append(unit).append(", beyond its limit of "), inside);
    cause += unit;
    if (looks_like_degrees(table, &robot)) cause.append("; ").append(degrees_hint);
    throw FileError(file, table.lines[at / robot.joints()], cause);
  }
}

std::vector<std::string> warnings_for(const Table& table, const std::string& file, const Robot* robot) {
  if (looks_like_degrees(table, robot)) return {file + ": " + degrees_hint};
  return {};
}

Eigen::MatrixXd as_matrix(const std::vector<double>& values, std::size_t joints) {
  if (values.empty()) return {};
  using ByRows = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
  return Eigen::Map<const ByRows>(values.data(), values.size() / joints, joints);
}

template <class Parse>
auto read_csv(const Parse& parse, const std::string& file, const Robot* robot, const ReadOptions& options) {
  return within_memory(file, [&] { return parse(read_text(file, max_csv_bytes), file, robot, options); });
}

}  // namespace

Path parse_path(std::string_view text, const std::string& file, const Robot* robot, const ReadOptions& options) {
  Table table = read_table_for(text, file, robot, Rows::waypoints, options.degrees);
  if (robot != nullptr) hold_to_range(table, file, *robot);
  Path path{table.joint_names, {}, table.lines, warnings_for(table, file, robot)};
  const std::size_t joints = path.joint_names.size();
  path.waypoints.reserve(path.lines.size());
  for (std::size_t row = 0; row < path.lines.size(); ++row) {
    path.waypoints.emplace_back(Eigen::Map<const Vector<>>(&table.values[Column::position][row * joints], joints));
  }
  return path;
}

Samples parse_samples(std::string_view text, const std::string& file, const Robot* robot, const ReadOptions& options) {
  Table table = read_table_for(text, file, robot, Rows::samples, options.degrees);
  const std::vector<double>& time = table.values[Column::time];
  for (std::size_t row = 1; row < time.size(); ++row) {
    if (time[row] > time[row - 1]) continue;
    throw FileError(file, table.lines[row],
                    "the time is not later than in line " + std::to_string(table.lines[row - 1]));
  }
  const std::size_t joints = table.joint_names.size();
  return {table.joint_names,
          time,
          as_matrix(table.values[Column::position], joints),
          as_matrix(table.values[Column::velocity], joints),
          as_matrix(table.values[Column::acceleration], joints),
          table.lines,
          warnings_for(table, file, robot),
          {table.rounding[Column::time], table.rounding[Column::position], table.rounding[Column::velocity],
           table.rounding[Column::acceleration]}};
}

}  // namespace detail

Path read_path(const std::string& file, const Robot& robot, const ReadOptions& options) {
  return detail::read_csv(detail::parse_path, file, &robot, options);
}

Path read_path(const std::string& file, const ReadOptions& options) {
  return detail::read_csv(detail::parse_path, file, nullptr, options);
}

Samples read_samples(const std::string& file, const Robot& robot, const ReadOptions& options) {
  return detail::read_csv(detail::parse_samples, file, &robot, options);
}

Samples read_samples(const std::string& file, const ReadOptions& options) {
  return detail::read_csv(detail::parse_samples, file, nullptr, options);
}

}  // namespace cfs45
