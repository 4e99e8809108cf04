// An oracle for contact that shares no code with the library: its own xArm6 (figures by UFACTORY, see NOTICE), and
// distances by a golden-section search along a capsule's axis. Each is the distance between two real points, so it
// errs high, by less than 1e-9 of the capsule's length: a negative one is a true contact.
#pragma once

#include <Eigen/Geometry>
#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <utility>
#include <vector>

namespace support {

using Point3 = Eigen::Vector3d;

/// A capsule of the arm.
struct Rod {
  Point3 a, b;
  double radius = 0;
  int link = 0;
};

/// An obstacle. Capsules and cylinders lie along their own z axis.
struct Body {
  enum class Kind { box, sphere, capsule, cylinder, hull };
  Kind kind = Kind::box;
  Point3 center = Point3::Zero();
  Eigen::Matrix3d rotation = Eigen::Matrix3d::Identity();
  Point3 size = Point3::Zero();  ///< A box's edges; `size.z()` is the length of a capsule or cylinder.
  double radius = 0;
  std::vector<Point3> points;  ///< A hull's. Keep them few: every four are tried.

  static Body box(const Point3& at, const Point3& edges) {
    return {Kind::box, at, Eigen::Matrix3d::Identity(), edges, 0, {}};
  }
  static Body sphere(const Point3& at, double r) {
    return {Kind::sphere, at, Eigen::Matrix3d::Identity(), Point3::Zero(), r, {}};
  }

  /// Gives a cfs45::Scene the same obstacle, and returns that call's status.
  template <class Scene>
  auto add_to(Scene& scene, double max_speed = 0) const {
    const Eigen::Quaterniond orientation(rotation);
    if (kind == Kind::box) return scene.add_box(center, size, max_speed, orientation);
    if (kind == Kind::sphere) return scene.add_sphere(center, radius, max_speed);
    if (kind == Kind::capsule) return scene.add_capsule(center, radius, size.z(), max_speed, orientation);
    if (kind == Kind::cylinder) return scene.add_cylinder(center, radius, size.z(), max_speed, orientation);
    return scene.add_hull(center, points, max_speed, orientation);
  }
};

inline double distance_to_segment(const Point3& p, const Point3& a, const Point3& b) {
  if ((p - a).dot(b - a) <= 0) return (p - a).norm();
  if ((p - b).dot(a - b) <= 0) return (p - b).norm();
  return (p - a).cross(b - a).norm() / (b - a).norm();
}

/// Zero inside. The nearest point of a hull lies on an edge or triangle of its points, or in a tetrahedron of them.
inline double distance_to_hull(const Point3& p, const std::vector<Point3>& points) {
  double least = std::numeric_limits<double>::infinity();
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Point3 w = p - points[i];
    for (std::size_t j = 0; j <= i; ++j) {
      least = std::min(least, distance_to_segment(p, points[i], points[j]));
      for (std::size_t k = 0; k < j; ++k) {
        const Point3 u = points[j] - points[i], v = points[k] - points[i], n = u.cross(v);
        if (n.squaredNorm() < 1e-24) continue;
        const double s = w.cross(v).dot(n) / n.squaredNorm(), t = u.cross(w).dot(n) / n.squaredNorm();
        if (s >= 0 && t >= 0 && s + t <= 1) least = std::min(least, (w - s * u - t * v).norm());
        for (std::size_t m = 0; m < k; ++m) {
          const Point3 x = points[m] - points[i];
          if (std::abs(n.dot(x)) < 1e-14) continue;
          const Point3 share = Point3(w.cross(v).dot(x), u.cross(w).dot(x), n.dot(w)) / n.dot(x);
          if (share.minCoeff() >= 0 && share.sum() <= 1) return 0;
        }
      }
    }
  }
  return least;
}

/// From a point in the body's own frame. Negative inside, but zero inside a hull.
inline double local_distance(const Point3& p, const Body& body) {
  if (body.kind == Body::Kind::hull) return distance_to_hull(p, body.points);
  const double x = std::abs(p.x()), y = std::abs(p.y()), beyond_z = std::abs(p.z()) - body.size.z() / 2;
  const auto beyond = [](double u, double v, double w) {
    const double du = std::max(u, 0.0), dv = std::max(v, 0.0), dw = std::max(w, 0.0);
    return std::sqrt(du * du + dv * dv + dw * dw) + std::min(std::max({u, v, w}), 0.0);
  };
  if (body.kind == Body::Kind::box) return beyond(x - body.size.x() / 2, y - body.size.y() / 2, beyond_z);
  if (body.kind == Body::Kind::cylinder) return beyond(std::sqrt(x * x + y * y) - body.radius, -1e9, beyond_z);
  return beyond(x, y, beyond_z) - body.radius;
}

/// The least value of a convex function on [0, 1].
template <class Function>
double convex_minimum(const Function& f) {
  constexpr double share = 0.6180339887498949;
  double low = 0, high = 1, left = 1 - share, right = share, at_left = f(left), at_right = f(right);
  for (int step = 0; step < 44; ++step) {
    if (at_left < at_right) {
      high = std::exchange(right, left);
      left = high - share * (high - low);
      at_right = std::exchange(at_left, f(left));
    } else {
      low = std::exchange(left, right);
      right = low + share * (high - low);
      at_left = std::exchange(at_right, f(right));
    }
  }
  return std::min({at_left, at_right, f(0.0), f(1.0)});
}

/// Both may skip the search, and return `enough`, when the distance is at least that.
inline double distance(const Rod& rod, const Body& body, double enough = std::numeric_limits<double>::infinity()) {
  const Point3 a = body.rotation.transpose() * (rod.a - body.center), d = body.rotation.transpose() * (rod.b - rod.a);
  if (local_distance(a + d / 2, body) - d.norm() / 2 - rod.radius >= enough) return enough;
  return convex_minimum([&](double t) { return local_distance(a + t * d, body); }) - rod.radius;
}
inline double distance(const Rod& rod, const Rod& other, double enough = std::numeric_limits<double>::infinity()) {
  const Point3 d = rod.b - rod.a;
  const auto at = [&](double t) {
    return distance_to_segment(rod.a + t * d, other.a, other.b) - rod.radius - other.radius;
  };
  return at(0.5) - d.norm() / 2 >= enough ? enough : convex_minimum(at);
}

/// The least distance from any rod but the base's to any body.
template <class Rods>
double clearance(const Rods& rods, const std::vector<Body>& bodies,
                 double enough = std::numeric_limits<double>::infinity()) {
  for (const Rod& rod : rods) {
    if (rod.link == 0) continue;
    for (const Body& body : bodies) enough = std::min(enough, distance(rod, body, enough));
  }
  return enough;
}

/// The base's frame and each link's; the last is the flange. `q` is anything with six entries.
template <class Angles>
std::array<Eigen::Isometry3d, 7> xarm6_frames(const Angles& q) {
  static constexpr double xyz_roll[6][4] = {{0, 0, 0.267, 0},        {0, 0, 0, -1.5708},
                                            {0.0535, -0.2845, 0, 0}, {0.0775, 0.3425, 0, -1.5708},
                                            {0, 0, 0, 1.5708},       {0.076, 0.097, 0, -1.5708}};
  std::array<Eigen::Isometry3d, 7> frames;
  frames[0].setIdentity();
  for (int j = 0; j < 6; ++j) {
    const double c = std::cos(q[j]), s = std::sin(q[j]), cr = std::cos(xyz_roll[j][3]), sr = std::sin(xyz_roll[j][3]);
    Eigen::Isometry3d step;
    step.linear() << c, -s, 0, cr * s, cr * c, -sr, sr * s, sr * c, cr;
    step.translation() = Point3(xyz_roll[j]);
    frames[j + 1] = frames[j] * step;
  }
  return frames;
}

template <class Angles>
std::array<Rod, 13> xarm6_rods(const Angles& q) {
  std::array<Rod, 13> rods{{
      {{0.0, 0.0, 0.0158}, {-0.0295, 0.0069, 0.0257}, 0.0652, 0},
      {{0.0, 0.0, 0.1441}, {0.0012, -0.0003, 0.0746}, 0.0493, 0},
      {{-0.0003, 0.0, -0.0882}, {0.0001, -0.0075, 0.0001}, 0.0533, 1},
      {{-0.0002, 0.0333, 0.0002}, {0.0, 0.0565, 0.0}, 0.0514, 1},
      {{-0.0002, -0.1057, 0.0813}, {-0.0004, -0.0023, 0.0841}, 0.0508, 2},
      {{0.0444, -0.2824, 0.0066}, {0.0002, -0.1376, 0.0087}, 0.08, 2},
      {{0.0816, 0.0787, 0.007}, {0.0778, 0.1426, 0.0002}, 0.0503, 3},
      {{0.0777, 0.0848, 0.0634}, {0.0019, 0.0051, 0.0752}, 0.0489, 3},
      {{-0.0001, -0.0002, -0.1583}, {-0.0013, 0.0547, -0.0485}, 0.0456, 4},
      {{0.0005, 0.0574, -0.008}, {0.0, 0.0289, 0.0}, 0.0455, 4},
      {{0.076, -0.003, 0.0}, {-0.0058, 0.0002, 0.0171}, 0.0438, 5},
      {{0.0759, 0.0359, 0.0004}, {0.076, 0.0545, 0.0}, 0.0413, 5},
      {{0.0, 0.0, -0.0135}, {0.0, -0.013, -0.014}, 0.0402, 6},
  }};
  const auto frames = xarm6_frames(q);
  for (Rod& rod : rods) {
    rod.a = frames[rod.link] * rod.a;
    rod.b = frames[rod.link] * rod.b;
  }
  return rods;
}

/// The least distance over the xArm6's ten checked pairs of links.
inline double xarm6_self_clearance(const std::array<Rod, 13>& rods,
                                   double enough = std::numeric_limits<double>::infinity()) {
  for (const Rod& inner : rods) {
    for (const Rod& outer : rods) {
      const bool checked = inner.link <= 2 && outer.link >= (inner.link == 0 ? 3 : 4);
      if (checked) enough = std::min(enough, distance(inner, outer, enough));
    }
  }
  return enough;
}

/// The least distance from the xArm6 to the bodies and to itself, or `enough` if that is less, which is much faster.
template <class Angles>
double xarm6_clearance(const Angles& q, const std::vector<Body>& bodies,
                       double enough = std::numeric_limits<double>::infinity()) {
  const std::array<Rod, 13> rods = xarm6_rods(q);
  return xarm6_self_clearance(rods, clearance(rods, bodies, enough));
}

template <class Angles>
std::array<Rod, 2> planar_rods(const Angles& q, double first_length = 1, double second_length = 1,
                               double radius = 0.025) {
  const Point3 elbow = first_length * Point3(std::cos(q[0]), std::sin(q[0]), 0);
  const Point3 tip = elbow + second_length * Point3(std::cos(q[0] + q[1]), std::sin(q[0] + q[1]), 0);
  return {{{Point3::Zero(), elbow, radius, 1}, {elbow, tip, radius, 2}}};
}

}  // namespace support
