// The paper's Algorithm 1: bisection on the jerk coefficient, from which a cubic gives the duration.
#pragma once

#include "cfs45/spline/smooth.hpp"

namespace cfs45::detail {

/// The shortest duration whose quintic starts with jerk 6 * `c` and keeps the limits, or infinity.
inline double shortest_with_coefficient(const Leg& leg, double c) noexcept {
  const Point& from = leg.from;
  const Point& to = leg.to;
  const std::array<double, 4> cubic{10 * (from.p - to.p), 6 * from.v + 4 * to.v, 1.5 * from.a - 0.5 * to.a, c};
  const double beyond_roots =
      2.01 * std::max({std::abs(cubic[2] / c), std::sqrt(std::abs(cubic[1] / c)), std::cbrt(std::abs(cubic[0] / c))});
  const Spline spline(from, to, false);
  for (const double duration : sign_changes(cubic, shortest_spline, beyond_roots)) {
    if (!spline.violation(duration, leg.bounds)) return duration;
  }
  return infinity;
}

inline double bisected_duration(const Leg& leg) noexcept {
  constexpr double precision = 1e-3;  // of the coefficient itself: a long slow move needs a tiny one
  if (leg.from.at_rest() && leg.to.at_rest() && leg.from.p == leg.to.p) return shortest_spline;
  const double boundary = std::copysign(leg.bounds.j_max / 6 * (1 - 1e-9), leg.to.p - leg.from.p);
  double best = std::min(shortest_with_coefficient(leg, boundary), shortest_with_coefficient(leg, -boundary));
  for (double too_hard : {boundary, -boundary}) {
    if (best < infinity) break;
    double gentle = 0;
    for (int step = 0; step < 64 && std::abs(too_hard - gentle) > precision * std::abs(too_hard); ++step) {
      const double middle = 0.5 * (gentle + too_hard);
      const double duration = shortest_with_coefficient(leg, middle);
      (duration < infinity ? gentle : too_hard) = middle;
      best = std::min(best, duration);
    }
  }
  return best;
}

/// Synchronises as the paper does: every joint takes the slowest one's duration, and is checked again.
inline Outcome write_bisected(const Leg* legs, int count, const Timing& timing, PieceTable& out) noexcept {
  double total = 0;
  for (int index = 0; index < count; ++index) {
    total = std::max(total, legs[index].before + bisected_duration(legs[index]) + legs[index].after);
    if (total == infinity) return {no_duration, index};
  }
  total = timing.round_up(total);
  for (int index = 0; index < count; ++index) {
    const Leg& leg = legs[index];
    const Spline spline(leg.from, leg.to, false);
    const double own = std::max(total - leg.before - leg.after, shortest_spline);
    if (spline.violation(own, leg.bounds)) return {no_duration, index};
    out.push(leg.row, spline.piece(leg.before, own));
  }
  return {total};
}

}  // namespace cfs45::detail
