// `Profile::smooth`: the exact search for the shortest common duration.
#pragma once

#include "cfs45/spline/leg.hpp"
#include "cfs45/spline/spline.hpp"

namespace cfs45::detail {

inline constexpr double shortest_spline = 1e-30;

inline Steps lead_in(const Point& from, const Bounds& b) noexcept {
  Steps steps(from);
  steps.accelerate_to(0, b.j_max);
  steps.snap_to(clamped(steps.last(), b));
  return steps;
}

inline Outcome write_smooth(const Leg* legs, int count, bool free_end, const Timing& timing, PieceTable& out) noexcept {
  Leg inner[max_joints];
  std::copy_n(legs, count, inner);
  double total = timing.round_up(shortest_spline);
  int passed = 0;
  for (int step = 0, index = 0; passed < count; ++step) {
    Leg& leg = inner[index];
    if (step > 200 * count) return {no_duration, index, true};
    const double own = std::max(total - leg.before - leg.after, shortest_spline);
    if (total < leg.before + leg.after) {
      total = timing.round_up(leg.before + leg.after);
      passed = 0;
      continue;
    }
    const Spline spline(leg.from, leg.to, free_end);
    const Violation found = spline.violation(own, leg.bounds);
    if (!found) {
      ++passed;
      index = (index + 1) % count;
      continue;
    }
    const auto ahead = spline.excess_ahead(found, own);
    const double root = first_root(ahead);
    passed = 0;
    if (root < infinity) {
      const double next = own + root;
      const double size = found.limit > 0 && found.order > 0 ? found.limit * std::pow(next, found.order) : infinity;
      const double hair = 1e-4 * std::min(next, size / std::abs(evaluate(derivative(ahead), root)));
      total = timing.round_up((total + root + hair) * (1 + 4 * epsilon));
    } else if (leg.from.a != 0 && (found.s < 0.5 || leg.to.a == 0)) {
      const Steps steps = lead_in(leg.from, leg.bounds);
      if (!is_admissible(leg.from, leg.bounds) || side_overrun(steps.positions(), leg.bounds) != 0)
        return {no_duration, index, true};
      leg.from = steps.last();
      leg.before += steps.duration();
    } else if (leg.to.a != 0) {
      const Steps steps = lead_in(reversed(leg.to), reversed(leg.bounds));
      if (!is_approachable(leg.to, leg.bounds) || side_overrun(steps.positions(), leg.bounds) != 0)
        return {no_duration, index, false};
      leg.to = reversed(steps.last());
      leg.after += steps.duration();
    } else {
      return {no_duration, index, found.s < 0.5};
    }
  }
  for (int index = 0; index < count; ++index) {
    const Leg& leg = inner[index];
    if (leg.from.a != legs[index].from.a) lead_in(legs[index].from, leg.bounds).write(out, leg.row, legs[index].before);
    const double own = std::max(total - leg.before - leg.after, shortest_spline);
    const Piece piece = Spline(leg.from, leg.to, free_end).piece(leg.before, own);
    out.push(leg.row, piece);
    if (leg.to.a != legs[index].to.a) {
      Steps steps({free_end ? point_at(piece, own).p : leg.to.p, leg.to.v, 0});
      steps.accelerate_to(legs[index].to.a, leg.bounds.j_max);
      steps.write(out, leg.row, leg.before + own);
    }
  }
  return {total};
}

}  // namespace cfs45::detail
