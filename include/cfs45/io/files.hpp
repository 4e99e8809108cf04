// The readers and the writer. All throw FileError, and none depends on the locale.
#pragma once

#include <string>
#include <vector>

#include "cfs45/core/trajectory.hpp"
#include "cfs45/io/file_error.hpp"
#include "cfs45/robot.hpp"
#include "cfs45/scene.hpp"

namespace cfs45 {

struct ReadOptions {
  bool degrees = false;  ///< Angles are in degrees where the file names no unit. Prismatic joints stay in metres.
};

struct Path {
  std::vector<std::string> joint_names;
  std::vector<Vector<>> waypoints;
  std::vector<int> lines;             ///< Of each waypoint in its file, counted from 1.
  std::vector<std::string> warnings;  ///< What was read as asked, but looks like a mistake.
};

/// A trajectory as a table, a row for each sample and a column for each joint.
struct Samples {
  std::vector<std::string> joint_names;
  std::vector<double> time;  ///< Rises strictly.
  Eigen::MatrixXd position;
  Eigen::MatrixXd velocity;  ///< Empty if not given, like `acceleration`.
  Eigen::MatrixXd acceleration;
  std::vector<int> lines;
  std::vector<std::string> warnings;

  /// How far a value may be off because the file has too few digits.
  struct Rounding {
    double time = 0;
    double position = 0;
    double velocity = 0;
    double acceleration = 0;
  } rounding;
};

/// Columns come back in the order of the robot's joints. A waypoint outside a joint's range is an error.
Path read_path(const std::string& file, const Robot& robot, const ReadOptions& options = {});
/// The file says which joints there are, and in which order.
Path read_path(const std::string& file, const ReadOptions& options = {});

Samples read_samples(const std::string& file, const Robot& robot, const ReadOptions& options = {});
Samples read_samples(const std::string& file, const ReadOptions& options = {});

/// Obstacle ids count from zero in the file's order. The robot gives meaning to the links in `allow_contact`.
Scene read_scene(const std::string& file, const Robot& robot);
Scene read_scene(const std::string& file);

namespace detail {
long write_samples(const std::string& file, const PieceTable& table, double rate,
                   const std::vector<std::string>& joint_names);
}

/// Writes `rate` evenly spaced rows a second, up to the first one at or after the end, which holds exactly the final
/// state. The file is replaced whole or not at all. Names default to joint1, joint2 and so on. Returns the row count.
template <int Joints>
long write_samples(const std::string& file, const Trajectory<Joints>& trajectory, double rate,
                   const std::vector<std::string>& joint_names = {}) {
  return detail::write_samples(file, detail::Access::table(trajectory), rate, joint_names);
}

}  // namespace cfs45
