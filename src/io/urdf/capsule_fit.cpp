#include "urdf/capsule_fit.hpp"

#include <Eigen/Eigenvalues>
#include <array>

#include "cfs45/core/numbers.hpp"

namespace cfs45::detail {
namespace {

/// A capsule's two ends, one after the other.
using Ends = Eigen::Matrix<double, 6, 1, Eigen::DontAlign>;

Capsule capsule_on(const Ends& ends, const std::vector<Ball>& balls) {
  Capsule capsule{ends.head<3>(), ends.tail<3>(), 0};
  for (const Ball& ball : balls) capsule.radius = std::max(capsule.radius, radius_to_hold(capsule, ball));
  return capsule;
}

/// Nelder and Mead's search, since the volume has a kink wherever another ball becomes the farthest.
Ends improve_ends(const Ends& start, double step, const std::vector<Ball>& balls) {
  struct Vertex {
    Ends ends;
    double volume;
  };
  const auto vertex_at = [&](const Ends& ends) { return Vertex{ends, volume_of(capsule_on(ends, balls))}; };
  const auto smaller = [](const Vertex& one, const Vertex& other) { return one.volume < other.volume; };
  std::array<Vertex, 7> simplex;
  for (int i = 0; i < 7; ++i) simplex[i] = vertex_at(i < 6 ? Ends(start + step * Ends::Unit(i)) : start);
  for (int iteration = 0; iteration < 60; ++iteration) {
    std::sort(simplex.begin(), simplex.end(), smaller);
    Ends middle = Ends::Zero();
    for (int i = 0; i < 6; ++i) middle += simplex[i].ends / 6;
    const Ends away = middle - simplex[6].ends;
    Vertex next = vertex_at(middle + away);
    if (smaller(next, simplex[0])) {
      next = std::min(next, vertex_at(middle + 2 * away), smaller);
    } else if (!smaller(next, simplex[5])) {
      next = vertex_at(middle - 0.5 * away);
    }
    if (smaller(next, simplex[6])) {
      simplex[6] = next;
    } else {
      for (int i = 1; i < 7; ++i) simplex[i] = vertex_at(0.5 * (simplex[0].ends + simplex[i].ends));
    }
  }
  return std::min_element(simplex.begin(), simplex.end(), smaller)->ends;
}

/// The balls that reach farthest along the 26 directions of a cube's faces, edges and corners.
std::vector<Ball> outermost(const std::vector<Ball>& balls) {
  std::vector<Ball> found;
  for (int code = 0; code < 13; ++code) {
    const int x = code / 9, y = code / 3 % 3, z = code % 3;
    const Vector3d direction = unit(Vector3d(x - 1, y - 1, z - 1));
    const Ball *low = &balls.front(), *high = low;
    double lowest = infinity, highest = -infinity;
    for (const Ball& ball : balls) {
      const double height = direction.dot(ball.center);
      if (height - ball.radius < lowest) lowest = height - ball.radius, low = &ball;
      if (height + ball.radius > highest) highest = height + ball.radius, high = &ball;
    }
    for (const Ball* ball : {low, high}) {
      const auto same = [&](const Ball& other) { return other.center == ball->center && other.radius == ball->radius; };
      if (std::none_of(found.begin(), found.end(), same)) found.push_back(*ball);
    }
  }
  return found;
}

/// The best of a few axes through the middle of the balls, along their principal directions and the frame's.
Ends first_guess(const std::vector<Ball>& balls) {
  Ends best = Ends::Zero();
  double least = infinity;
  for (const Matrix3d& axes : {Matrix3d(Matrix3d::Identity()), principal_axes(balls)}) {
    const Frame frame{axes, Vector3d::Zero()};
    Vector3d low = Vector3d::Constant(infinity), high = -low;
    for (const Ball& ball : balls) {
      low = low.cwiseMin(frame.rotate_back(ball.center));
      high = high.cwiseMax(frame.rotate_back(ball.center));
    }
    const Vector3d middle = frame.rotate(0.5 * (low + high));
    for (int axis = 0; axis < 3; ++axis) {
      for (const double share : {0.15, 0.3, 0.4, 0.5}) {
        const Vector3d half = share * (high[axis] - low[axis]) * axes.col(axis);
        Ends ends;
        ends.head<3>() = middle - half;
        ends.tail<3>() = middle + half;
        if (const double volume = volume_of(capsule_on(ends, balls)); volume < least) least = volume, best = ends;
      }
    }
  }
  return best;
}

/// Adds to `active` the ball that sticks out most in each eighth of space, and returns the radius that holds all.
double add_worst(const Capsule& capsule, const std::vector<Ball>& balls, std::vector<Ball>& active) {
  std::array<const Ball*, 8> worst{};
  std::array<double, 8> needed;
  needed.fill(capsule.radius);
  const Vector3d middle = 0.5 * (capsule.a + capsule.b);
  for (const Ball& ball : balls) {
    const double radius = radius_to_hold(capsule, ball);
    if (radius <= capsule.radius) continue;
    int eighth = 0;
    for (int axis = 0; axis < 3; ++axis) eighth += ball.center[axis] > middle[axis] ? 1 << axis : 0;
    if (radius > needed[eighth]) needed[eighth] = radius, worst[eighth] = &ball;
  }
  for (const Ball* ball : worst) {
    if (ball) active.push_back(*ball);
  }
  return *std::max_element(needed.begin(), needed.end());
}

}  // namespace

double volume_of(const Capsule& capsule) {
  return M_PI * capsule.radius * capsule.radius * ((capsule.b - capsule.a).norm() + 4 * capsule.radius / 3);
}

Matrix3d principal_axes(const std::vector<Ball>& balls) {
  Vector3d mean = Vector3d::Zero();
  for (const Ball& ball : balls) mean += ball.center / static_cast<double>(balls.size());
  Matrix3d spread = Matrix3d::Zero();
  for (const Ball& ball : balls) spread += (ball.center - mean) * (ball.center - mean).transpose();
  const Matrix3d axes = Eigen::SelfAdjointEigenSolver<Matrix3d>().computeDirect(spread).eigenvectors();
  return axes.allFinite() ? axes : Matrix3d::Identity();
}

// The search sees only the few balls that matter; the radius always comes from all of them.
Capsule fit_capsule(const std::vector<Ball>& balls, int rounds) {
  std::vector<Ball> active = outermost(balls);
  Ends ends = first_guess(active);
  Capsule best = capsule_on(ends, balls);
  for (int round = 0; round < rounds; ++round) {
    const double step = (round % 2 == 0 ? 0.3 : -0.1) * best.radius;
    ends = improve_ends(ends, step, active);
    Capsule capsule = capsule_on(ends, active);
    capsule.radius = add_worst(capsule, balls, active);
    if (volume_of(capsule) < volume_of(best)) best = capsule;
  }
  return best;
}

}  // namespace cfs45::detail
