// Seeded shapes, and the tables under tests/data, for the tests of robots and scenes.
#pragma once

#include <fstream>
#include <iterator>
#include <random>
#include <sstream>
#include <string>

#include "support/geometry.hpp"

namespace support {

/// Rows of numbers; lines that start with # are left out.
inline std::vector<std::vector<double>> read_number_rows(const std::string& name) {
  std::ifstream file(std::string(CFS45_SOURCE_DIR "/tests/data/") + name);
  std::vector<std::vector<double>> rows;
  for (std::string line; std::getline(file, line);) {
    std::istringstream words(line);
    if (line[0] != '#') rows.emplace_back(std::istream_iterator<double>(words), std::istream_iterator<double>());
  }
  return rows;
}

/// With `on_grid`, every length is a multiple of 1/8 m and nothing is turned, which makes ties, parallels, exact
/// contacts and sizes of zero common.
class RandomShapes {
 public:
  explicit RandomShapes(unsigned seed, bool on_grid = false) : engine_(seed), on_grid_(on_grid) {}

  double number(double low, double high) {
    const double x = std::uniform_real_distribution<double>(low, high)(engine_);
    return on_grid_ ? std::round(8 * x) / 8 : x;
  }
  Point3 point(double reach) { return {number(-reach, reach), number(-reach, reach), number(-reach, reach)}; }
  Eigen::Matrix3d rotation() {
    if (on_grid_) return Eigen::Matrix3d::Identity();
    return Eigen::Quaterniond{number(-1, 1), number(-1, 1), number(-1, 1), number(-1, 1)}.normalized().matrix();
  }
  Eigen::Isometry3d pose(double reach) {
    Eigen::Isometry3d result(rotation());
    result.translation() = point(reach);
    return result;
  }
  Rod rod() {
    const Point3 a = point(0.5);
    return {a, a + point(0.4), number(0, 0.1), 1};
  }
  Body body(Body::Kind kind) {
    Body result{kind, point(0.3), rotation(), point(0.6).cwiseAbs(), number(0, 0.25), {}};
    if (kind == Body::Kind::sphere) result.size.setZero();
    if (kind == Body::Kind::hull) result.points.resize(1 + engine_() % 8);
    for (Point3& corner : result.points) corner = point(0.3);
    return result;
  }

 private:
  std::mt19937 engine_;
  bool on_grid_;
};

inline constexpr Body::Kind body_kinds[] = {Body::Kind::box, Body::Kind::sphere, Body::Kind::capsule,
                                            Body::Kind::cylinder, Body::Kind::hull};

}  // namespace support
