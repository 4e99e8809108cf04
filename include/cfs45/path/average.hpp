// A moving average over a motion. It keeps the limits on position, velocity and acceleration, which are convex, and
// its jerk is the change of acceleration across the window, over the window. See docs/method/paths.md.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "cfs45/path/schedule.hpp"

namespace cfs45::detail::path {

/// Stages with a rest at both ends and at every stop, which the averages shrink to an instant. All times lie on one
/// binary grid, so their sums and differences are exact.
struct Padded {
  std::vector<Stage> stages;
  double window;
  double rest;  ///< A window for each pass. Half of it is how far the averaged motion runs ahead of the stages.

  Padded(const std::vector<Stage>& plain, double least_window, int passes) {
    const auto rests =
        std::count_if(plain.begin(), plain.end(), [](const Stage& stage) { return stage.from == 0; }) + 1;
    const double grid = std::ldexp(epsilon, std::ilogb(plain.back().end() + least_window * passes * rests) + 1);
    const auto on_grid = [grid](double duration) { return std::ceil(duration / grid) * grid; };
    window = on_grid(least_window);
    rest = passes * window;
    const auto add = [&](Stage stage) {
      stage.start = stages.empty() ? 0 : stages.back().end();
      stage.ramp.duration = on_grid(stage.ramp.duration);
      stages.push_back(stage);
    };
    for (const Stage& stage : plain) {
      if (stage.from == 0) add({0, stage.place, false, 0, 0, {rest}});
      add(stage);
    }
    const Stage& last = plain.back();
    add({0, {last.place.run, last.place.along + 0.5 * last.from * last.ramp.duration}, false, 0, 0, {rest}});
  }

  /// Of the averaged motion.
  double duration() const noexcept { return stages.back().start; }
};

/// The mean state of a piece, at most cubic, between two of its own times.
inline Point mean_of(const Piece& piece, double from, double to) noexcept {
  const Point middle = point_at(piece, 0.5 * (from + to));
  const double spread = (to - from) * (to - from) / 24;
  return {middle.p + spread * middle.a, middle.v + spread * 6 * piece.coefficients[3], middle.a};
}

/// Writes to `out`, for each time, the mean of `in` over the window that begins then. The rows of `in` change piece
/// together and are at most cubic. Gives up if a jerk limit is broken, or the windows hold too many pieces.
inline bool average(const PieceTable& in, double window, const LimitsView& limits, PieceTable& out) {
  constexpr int most_in_window = 256;
  const int count = in.count(0);
  const double duration = in.duration() - window;
  const auto end_of = [&](int index) { return in.row(0)[index].start + in.row(0)[index].duration; };
  out.reset(in.joints(), std::max(2 * count, pieces_per_move));
  int tail = 0;
  int head = 0;
  for (double now = 0; now < duration;) {
    while (end_of(tail) <= now) ++tail;
    while (end_of(head) <= now + window) ++head;
    if (head - tail > most_in_window) return false;
    const double next = std::min(end_of(tail), end_of(head) - window);
    for (int joint = 0; joint < in.joints(); ++joint) {
      const Piece* row = in.row(joint);
      Point mean{0, 0, 0};
      for (int index = tail; index <= head; ++index) {
        const double from = std::max(now - row[index].start, 0.0);
        const double to = std::min(now + window - row[index].start, row[index].duration);
        const Point own = mean_of(row[index], from, to);
        const double weight = (to - from) / window;
        mean = {mean.p + weight * (own.p - row[tail].coefficients[0]), mean.v + weight * own.v,
                mean.a + weight * own.a};
      }
      const Piece& leaving = row[tail];
      const Piece& entering = row[head];
      const double jerk =
          (point_at(entering, now + window - entering.start).a - point_at(leaving, now - leaving.start).a) / window;
      const double snap = 6 * (entering.coefficients[3] - leaving.coefficients[3]) / window;
      if (!(std::max(std::abs(jerk), std::abs(jerk + snap * (next - now))) <= limits.max_jerk[joint])) return false;
      const Piece piece{
          now, next - now, {leaving.coefficients[0] + mean.p, mean.v, mean.a / 2, jerk / 6, snap / 24, 0}};
      out.push(joint, piece);
    }
    now = next;
  }
  out.set_duration(duration);
  for (int joint = 0; joint < in.joints(); ++joint) out.set_last(joint, in.last(joint));
  return true;
}

}  // namespace cfs45::detail::path
