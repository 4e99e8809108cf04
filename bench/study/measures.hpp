#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

#include "cfs45/core/trajectory.hpp"

namespace study {

/// The integral of |jerk| between two times inside a piece: how far acceleration travels between the jerk's zeros.
inline double jerk_l1(const cfs45::Piece& piece, double from, double to) {
  const auto& c = piece.coefficients;
  const auto acceleration = [&](double t) { return ((20 * c[5] * t + 12 * c[4]) * t + 6 * c[3]) * t; };
  std::array<double, 4> times{from, from, from, to};
  const double discriminant = 4 * c[4] * c[4] - 10 * c[5] * c[3];  // of jerk / 6 = 10 c5 t² + 4 c4 t + c3
  if (discriminant > 0) {
    const double pivot = -(2 * c[4] + std::copysign(std::sqrt(discriminant), c[4]));
    times[1] = std::clamp(c[3] / pivot, from, to);
    if (c[5] != 0) times[2] = std::clamp(pivot / (10 * c[5]), from, to);
    if (times[2] < times[1]) std::swap(times[1], times[2]);
  }
  double total = 0;
  for (std::size_t i = 0; i < 3; ++i) total += std::abs(acceleration(times[i + 1]) - acceleration(times[i]));
  return total;
}

/// The integral of |jerk| between two times, summed over the joints.
template <int Joints>
double jerk_l1(const cfs45::Trajectory<Joints>& trajectory, double from, double to) {
  double total = 0;
  for (int joint = 0; joint < Joints; ++joint) {
    for (const cfs45::Piece& piece : trajectory.pieces(joint)) {
      if (piece.start >= to) break;
      const double first = std::max(from - piece.start, 0.0);
      const double last = std::min(to - piece.start, piece.duration);
      if (first < last) total += jerk_l1(piece, first, last);
    }
  }
  return total;
}

/// The Fréchet distance between a polyline and the segment that joins its ends.
///
/// The leash must reach each vertex, and where the polyline runs backwards along the segment it must reach both ends
/// of that run from one point. Nothing else constrains it, so the largest of those needs is the distance.
template <class Vector, std::size_t Count>
double frechet_to_chord(const std::array<Vector, Count>& points) {
  const Vector chord = points.back() - points.front();
  const double length = chord.norm();
  std::array<double, Count> along{};
  std::array<double, Count> aside{};  // squared
  const auto leash = [&](std::size_t i, double at) { return aside[i] + std::pow(along[i] - at, 2); };
  double longest = 0;
  for (std::size_t late = 0; late < Count; ++late) {
    const Vector offset = points[late] - points.front();
    along[late] = length > 0 ? offset.dot(chord) / length : 0;
    aside[late] = length > 0 ? (offset - along[late] / length * chord).squaredNorm() : offset.squaredNorm();
    longest = std::max(longest, leash(late, std::clamp(along[late], 0.0, length)));
    for (std::size_t early = 0; early < late; ++early) {
      const double back = along[early] - along[late];
      if (back <= 0) continue;
      const double even = (along[early] + along[late] + (aside[early] - aside[late]) / back) / 2;
      const double at = std::clamp(std::clamp(even, along[late], along[early]), 0.0, length);
      longest = std::max({longest, leash(early, at), leash(late, at)});
    }
  }
  return std::sqrt(longest);
}

/// The same for a trajectory's path, taken as a polyline of 32 equal time steps.
template <int Joints>
double frechet_to_chord(const cfs45::Trajectory<Joints>& trajectory) {
  constexpr std::size_t steps = 32;
  std::array<cfs45::Vector<Joints>, steps + 1> points;
  for (std::size_t i = 0; i <= steps; ++i) points[i] = trajectory.at(trajectory.duration() * i / steps).position;
  return frechet_to_chord(points);
}

}  // namespace study
