// One joint's quintic, or quartic, as a function of its duration. docs/method/splines.md derives the formulas.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "cfs45/spline/braking.hpp"

namespace cfs45::detail {

/// A point of a spline at which a limit is broken.
struct Violation {
  int order = -1;     ///< 0 for position to 3 for jerk; -1 if there is none.
  double s = 0;       ///< Share of the duration.
  double sign = 0;    ///< +1 above the upper limit, -1 below the lower.
  double limit = 0;   ///< Times `sign`.
  double excess = 0;  ///< Times duration^order.

  explicit operator bool() const noexcept { return order >= 0; }
};

/// The first x > 0 at which c[0] + c[1] x + c[2] x^2 + c[3] x^3 is zero, or infinity. Needs c[0] > 0 >= c[3].
inline double first_root(const std::array<double, 4>& c) noexcept {
  if (c[3] == 0) {
    const double discriminant = c[1] * c[1] - 4 * c[2] * c[0];
    if (discriminant < 0 || (c[1] >= 0 && c[2] >= 0)) return infinity;
    const double root = std::sqrt(discriminant);
    return c[1] < 0 ? 2 * c[0] / (root - c[1]) : (root + c[1]) / (-2 * c[2]);
  }
  const double bound = 2 * std::max({std::abs(c[2] / c[3]), std::sqrt(std::abs(c[1] / c[3])), std::cbrt(-c[0] / c[3])});
  const auto roots = sign_changes(c, 0, 1.01 * bound);
  return roots.count > 0 ? roots.at[0] : bound;
}

/// With s the share of the duration T, the position is from.p + distance H(s) + T G(s) + T^2 K(s).
class Spline {
 public:
  using Shape = std::array<double, 6>;

  /// A quintic to `to`, or with `free_end` a quartic to its velocity and acceleration.
  Spline(const Point& from, const Point& to, bool free_end) noexcept : from_(from), to_(to) {
    const double dv = to.v - from.v;
    if (free_end) {
      by_velocity_ = {dv, -0.5 * dv, 0};
      by_acceleration_ = {(-2 * from.a - to.a) / 3, 0.25 * (from.a + to.a), 0};
    } else {
      distance_ = to.p - from.p;
      drift_ = from.v;
      by_velocity_ = {-4 * dv, 7 * dv, -3 * dv};
      by_acceleration_ = {0.5 * to.a - 1.5 * from.a, 1.5 * from.a - to.a, 0.5 * (to.a - from.a)};
    }
  }

  /// The displacement as a polynomial in s.
  Shape shape(double duration) const noexcept {
    // Taking the drift out first keeps a short move at speed free of cancellation.
    const double lead = distance_ - drift_ * duration;
    Shape q{0, from_.v * duration, 0.5 * from_.a * duration * duration};
    for (std::size_t k = 0; k < 3; ++k) {
      q[k + 3] = lead * blend[k] + duration * (by_velocity_[k] + duration * by_acceleration_[k]);
    }
    return q;
  }

  Piece piece(double start, double duration) const noexcept {
    const Shape q = shape(duration);
    const double u = 1 / duration;
    const double u3 = u * u * u;
    return {start, duration, {from_.p, from_.v, 0.5 * from_.a, q[3] * u3, q[4] * u3 * u, q[5] * u3 * u * u}};
  }

  /// Checks every limit at its true extrema.
  Violation violation(double duration, const Bounds& b) const noexcept {
    const Shape q = shape(duration);
    const auto velocity = derivative(q);
    const auto acceleration = derivative(velocity);
    const auto jerk = derivative(acceleration);
    const double squared = duration * duration;

    Violation found = worst(1, velocity, b.v_min, b.v_max, duration, velocity_slack(b, aimed_tolerance));
    if (!found) found = worst(2, acceleration, b.a_min, b.a_max, squared, acceleration_slack(b, aimed_tolerance));
    if (found) return at_an_end_if_on_limit(found, jerk);
    found = worst(3, jerk, -b.j_max, b.j_max, squared * duration, aimed_tolerance * b.j_max);
    if (found || !has_range(b)) return found;
    const double slack = std::max(position_slack(b, aimed_tolerance), aimed_tolerance * std::abs(distance_));
    return worst(0, q, b.p_min - from_.p, b.p_max - from_.p, 1, slack);
  }

  /// The violation's excess as a polynomial in the time added to `duration`.
  std::array<double, 4> excess_ahead(const Violation& at, double duration) const noexcept {
    Shape g{0, from_.v, 0};
    Shape k{0, 0, 0.5 * from_.a};
    for (std::size_t i = 0; i < 3; ++i) {
      g[i + 3] = by_velocity_[i] - drift_ * blend[i];
      k[i + 3] = by_acceleration_[i];
    }
    const double bend = at.sign * derivative_at(k, at);
    const double slope = at.sign * derivative_at(g, at) + 2 * duration * bend;
    const double t = duration;
    switch (at.order) {
      case 0:
        return {at.excess, slope, bend, 0};
      case 1:
        return {at.excess, slope - at.limit, bend, 0};
      case 2:
        return {at.excess, slope - 2 * at.limit * t, bend - at.limit, 0};
      default:
        return {at.excess, slope - 3 * at.limit * t * t, bend - 3 * at.limit * t, -at.limit};
    }
  }

 private:
  static constexpr std::array<double, 3> blend{10, -15, 6};

  static double derivative_at(const Shape& q, const Violation& at) noexcept {
    switch (at.order) {
      case 0:
        return evaluate(q, at.s);
      case 1:
        return evaluate(derivative(q), at.s);
      case 2:
        return evaluate(derivative(derivative(q)), at.s);
      default:
        return evaluate(derivative(derivative(derivative(q))), at.s);
    }
  }

  template <std::size_t Size>
  static Violation worst(int order, const std::array<double, Size>& c, double low, double high, double scale,
                         double slack) noexcept {
    Violation found;
    double most = slack * scale;
    const auto consider = [&](double s) {
      const double value = evaluate(c, s);
      const double above = value - high * scale;
      const double below = low * scale - value;
      if (std::max(above, below) <= most) return;
      most = std::max(above, below);
      found = above > below ? Violation{order, s, 1, high, above} : Violation{order, s, -1, -low, below};
    };
    for (const double s : sign_changes(derivative(c), 0, 1)) consider(s);
    if (order == 3 || order == 0) {
      if (order == 3) consider(0);
      consider(1);
    }
    return found;
  }

  /// From a state on a limit, the worst point slides toward that end and jumps would crawl. The condition that they
  /// crawl to is the sign of the jerk there.
  Violation at_an_end_if_on_limit(const Violation& found, const std::array<double, 3>& jerk) const noexcept {
    const auto on_limit = [&found](const Point& x) {
      return found.order == 1 ? x.a == 0 && found.sign * x.v >= found.limit * (1 - limit_tolerance)
                              : found.sign * x.a >= found.limit * (1 - limit_tolerance);
    };
    if (on_limit(from_) && found.sign * jerk[0] > 0) return {3, 0, found.sign, 0, found.sign * jerk[0]};
    const double sign = found.order == 1 ? found.sign : -found.sign;
    if (on_limit(to_) && sign * evaluate(jerk, 1) > 0) return {3, 1, sign, 0, sign * evaluate(jerk, 1)};
    return found;
  }

  Point from_, to_;
  double distance_ = 0;
  double drift_ = 0;
  std::array<double, 3> by_velocity_{};
  std::array<double, 3> by_acceleration_{};
};

}  // namespace cfs45::detail
