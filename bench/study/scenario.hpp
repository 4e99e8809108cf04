#pragma once

#include <Eigen/Core>
#include <cstdint>
#include <utility>
#include <vector>

#include "study/cell.hpp"

namespace study {

inline constexpr double pi = 3.141592653589793;

// Every joint's limits, on both arms.
inline constexpr double max_velocity = 3.1415;  // rad/s
inline constexpr double max_acceleration = 20;  // rad/s²
inline constexpr double max_jerk = 500;         // rad/s³

inline constexpr double time_cap = 20;           // s of simulated time a run
inline constexpr double same_position = 1e-4;    // rad
inline constexpr double close_clearance = 0.05;  // m: below this an obstacle counts as close

/// A revolute joint about z and the capsule that it moves. Its frame is parent * translate(offset) * roll * turn.
struct Link {
  Eigen::Vector3d offset;
  double roll;
  double min_position;
  double max_position;
  Eigen::Vector3d a;
  Eigen::Vector3d b;
  double radius;
};

struct Arm {
  std::vector<Link> links;
  std::vector<std::pair<int, int>> self_pairs;  ///< The lower link first.

  int joints() const { return static_cast<int>(links.size()); }
};

/// An axis-aligned box and its whole motion.
struct Obstacle {
  /// A straight stretch, from `time` until the next one's.
  struct Stretch {
    double time;
    Eigen::Vector3d position;
    Eigen::Vector3d velocity;
  };

  Eigen::Vector3d size;
  std::vector<Stretch> stretches;
  double turn_rate = 0;  ///< rad/s at which the centre circles the z axis
  double speed = 0;      ///< m/s, the true one
  double max_speed = 0;  ///< m/s, the bound that the safe generator is told
  bool is_table = false;

  Eigen::Vector3d center(double time) const;

  /// The first two links stand on the table.
  bool can_touch(int link) const { return !is_table || link >= 2; }
};

struct Scenario {
  Arm arm;
  std::vector<Obstacle> obstacles;
  Eigen::VectorXd start;
  Eigen::VectorXd goal;
};

/// The circumstances of run `seed`, the same for every planner, mode, generator and period.
Scenario draw_scenario(Setting setting, std::uint64_t seed);

}  // namespace study
