// Replaces stretches of a polyline by chords that stay near them, in order. See docs/method/paths.md.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "cfs45/path/polyline.hpp"

namespace cfs45::detail::path {

using Row = std::array<double, max_joints>;

/// The straight line between two points.
struct Chord {
  const double* from;
  int joints;
  double length;
  Row direction;  ///< Of unit length, or zero.

  Chord(const double* first, const double* last, int joint_count) noexcept
      : from(first), joints(joint_count), length(distance(first, last, joint_count)) {
    for (int joint = 0; joint < joints; ++joint) {
      direction[joint] = length > 0 ? (last[joint] - first[joint]) / length : 0;
    }
  }

  /// How far along the chord its nearest place to `point` is, of those from `earliest` on.
  double project(const double* point, double earliest) const noexcept {
    double along = 0;
    for (int joint = 0; joint < joints; ++joint) along += (point[joint] - from[joint]) * direction[joint];
    return std::min(std::max(along, earliest), length);
  }

  double squared_gap(const double* point, double along) const noexcept {
    double squared = 0;
    for (int joint = 0; joint < joints; ++joint) {
      const double gap = point[joint] - from[joint] - along * direction[joint];
      squared += gap * gap;
    }
    return squared;
  }

  double gap(const double* point) const noexcept { return std::sqrt(squared_gap(point, project(point, 0))); }
};

/// How well one chord stands for the points between its ends.
struct Fit {
  double error;  ///< Each point is matched with a place no earlier than the last one's, so a reversal counts.
  int split;     ///< The point at which to divide the chord.
};

inline Fit fit_chord(const Polyline& line, int first, int last) noexcept {
  const Rows& points = line.points;
  // A long stretch is divided near its middle, or a zigzag would cost quadratic time.
  const int rim = last - first > 256 ? (last - first) / 8 : 0;
  const Chord chord(points[first], points[last], points.joints());
  double along = 0;
  double worst = 0;
  double worst_inside = -1;
  int split = first;
  for (int index = first + 1; index < last; ++index) {
    along = chord.project(points[index], along);
    const double squared = chord.squared_gap(points[index], along);
    worst = std::max(worst, squared);
    if (squared > worst_inside && index > first + rim && index < last - rim) {
      worst_inside = squared;
      split = index;
    }
  }
  // A chord without length has no direction to move in.
  return {chord.length > line.rounding ? std::sqrt(worst) : infinity, split};
}

/// The indices of the points to keep: every stop, and enough others that each chord is within `tolerance` and passes
/// `is_clear(first, last)`. That is not asked of a chord that lies on the polyline.
template <class IsClear>
std::vector<int> simplify(const Polyline& line, double tolerance, IsClear is_clear) {
  const auto serves = [&](int first, int last, const Fit& fit) {
    return fit.error <= line.rounding || (fit.error <= tolerance && is_clear(first, last));
  };
  std::vector<int> kept{0};
  std::vector<int> ahead;
  for (int index = line.last(); index > 0; --index) {
    if (line.is_stop[index]) ahead.push_back(index);
  }
  while (!ahead.empty()) {
    if (ahead.back() > kept.back() + 1) {
      const Fit fit = fit_chord(line, kept.back(), ahead.back());
      if (!serves(kept.back(), ahead.back(), fit)) {
        ahead.push_back(fit.split);
        continue;
      }
    }
    kept.push_back(ahead.back());
    ahead.pop_back();
  }
  // An early division may have become needless. A sweep never drops two neighbours, which keeps it linear.
  for (int sweep = 0; sweep < 8; ++sweep) {
    std::size_t size = 1;
    for (std::size_t index = 1; index < kept.size(); ++index) {
      if (!line.is_stop[kept[index]]) {
        const int first = kept[size - 1];
        const int last = kept[index + 1];
        if (serves(first, last, fit_chord(line, first, last))) ++index;
      }
      kept[size++] = kept[index];
    }
    if (size == kept.size()) break;
    kept.resize(size);
  }
  return kept;
}

}  // namespace cfs45::detail::path
