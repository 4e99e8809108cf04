// Constant-jerk changes of velocity. docs/method/splines.md derives them.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "cfs45/core/piece_table.hpp"

namespace cfs45::detail {

inline Point advanced(const Point& x, double jerk, double t) noexcept {
  return {x.p + t * (x.v + t * (0.5 * x.a + t * jerk * (1.0 / 6))), x.v + t * (x.a + 0.5 * t * jerk), x.a + t * jerk};
}

/// The same state with time running backwards.
inline Point reversed(const Point& x) noexcept { return {x.p, -x.v, x.a}; }
inline Bounds reversed(const Bounds& b) noexcept {
  return {b.p_min, b.p_max, -b.v_max, -b.v_min, b.a_min, b.a_max, b.j_max};
}

/// The velocity once the acceleration has been brought to zero at full jerk.
inline double settled_velocity(const Point& x, double j_max) noexcept {
  return x.v + x.a * std::abs(x.a) / (2 * j_max);
}

/// A few constant-jerk steps of one joint.
class Steps {
 public:
  struct Step {
    Point from;
    double jerk;
    double duration;
  };

  explicit Steps(const Point& start) noexcept : end_(start) {}

  const Point& last() const noexcept { return end_; }
  double duration() const noexcept { return duration_; }
  const Step* begin() const noexcept { return steps_.data(); }
  const Step* end() const noexcept { return steps_.data() + count_; }

  void add(double jerk, double duration) noexcept {
    if (!(duration > 0)) return;
    assert(count_ < steps_.size());
    steps_[count_++] = {end_, jerk, duration};
    end_ = advanced(end_, jerk, duration);
    duration_ += duration;
  }

  /// Changes the acceleration to exactly `a` at full jerk.
  void accelerate_to(double a, double j_max) noexcept {
    add(std::copysign(j_max, a - end_.a), std::abs(a - end_.a) / j_max);
    end_.a = a;
  }

  /// Removes the rounding from the final state.
  void snap_to(const Point& exact) noexcept { end_ = exact; }

  Extrema positions() const noexcept {
    Extrema all{end_.p, end_.p, 0, 0};
    for (const auto& [from, jerk, duration] : *this) {
      const Extrema own = extrema_on(std::array<double, 4>{from.p, from.v, 0.5 * from.a, jerk / 6}, 0, duration);
      widen(all, own.min, 0);
      widen(all, own.max, 0);
    }
    return all;
  }

  void write(PieceTable& out, int row, double start) const noexcept {
    for (const Step& step : *this) {
      out.push(row, constant_jerk(start, step.duration, step.from, step.jerk));
      start += step.duration;
    }
  }

  /// Writes the steps as they look with time running backwards.
  void write_reversed(PieceTable& out, int row, double start) const noexcept {
    for (std::size_t index = count_; index-- > 0;) {
      const Point& from = index + 1 < count_ ? steps_[index + 1].from : end_;
      out.push(row, constant_jerk(start, steps_[index].duration, reversed(from), -steps_[index].jerk));
      start += steps_[index].duration;
    }
  }

 private:
  std::array<Step, 9> steps_;
  std::size_t count_ = 0;
  Point end_;
  double duration_ = 0;
};

/// Full jerk to a plateau of acceleration, the plateau, and full jerk to the final acceleration.
struct Ramp {
  double plateau;
  double hold;  ///< s on the plateau

  double duration(const Point& from, const Point& to, double j_max) const noexcept {
    return (std::abs(plateau - from.a) + std::abs(to.a - plateau)) / j_max + hold;
  }
};

/// The velocity gained while the acceleration goes from `from` to `to` at full jerk.
inline double velocity_gain(double from, double to, double j_max) noexcept {
  return (from + to) * std::abs(to - from) / (2 * j_max);
}

/// The shortest ramp to the velocity and acceleration of `to` whose plateau has the given sign.
inline Ramp ramp_via(double sign, const Point& from, const Point& to, const Bounds& b) noexcept {
  const double change = to.v - from.v;
  const double squared = sign * b.j_max * change + 0.5 * (from.a * from.a + to.a * to.a);
  const double peak = std::max({std::sqrt(std::max(squared, 0.0)), sign * from.a, sign * to.a});
  const double limit = sign > 0 ? b.a_max : b.a_min;
  if (peak <= sign * limit) return {sign * peak, 0};
  const double left = change - velocity_gain(from.a, limit, b.j_max) - velocity_gain(limit, to.a, b.j_max);
  return {limit, std::max(left / limit, 0.0)};
}

inline Ramp shortest_ramp(const Point& from, const Point& to, const Bounds& b) noexcept {
  const double direct = velocity_gain(from.a, to.a, b.j_max);
  const double surplus = to.v - from.v - direct;
  if (std::abs(surplus) <= 8 * epsilon * (std::abs(from.v) + std::abs(to.v) + std::abs(direct))) return {from.a, 0};
  return ramp_via(surplus > 0 ? 1 : -1, from, to, b);
}

/// Adds a ramp that ends exactly on the velocity and acceleration of `to`.
inline void add_ramp(Steps& steps, const Ramp& ramp, const Point& to, double j_max) noexcept {
  steps.accelerate_to(ramp.plateau, j_max);
  steps.add(0, ramp.hold);
  steps.accelerate_to(to.a, j_max);
  steps.snap_to({steps.last().p, to.v, to.a});
}

/// Adds the shortest ramp to a steady velocity.
inline void add_ramp_to(Steps& steps, double velocity, const Bounds& b) noexcept {
  const Point to{0, velocity, 0};
  add_ramp(steps, shortest_ramp(steps.last(), to, b), to, b.j_max);
}

}  // namespace cfs45::detail
