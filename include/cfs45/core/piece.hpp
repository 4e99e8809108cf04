#pragma once

#include <array>
#include <cstddef>

#include "cfs45/core/point.hpp"
#include "cfs45/core/roots.hpp"

namespace cfs45 {

/// One joint's position from `start` for `duration` seconds: the sum of coefficients[k] * (t - start)^k.
struct Piece {
  double start;
  double duration;
  std::array<double, 6> coefficients;
};

enum class Derivative { position, velocity, acceleration, jerk };

/// The least and greatest value of a quantity, and when each is taken.
struct Extrema {
  double min;
  double max;
  double min_time;
  double max_time;
};

namespace detail {

/// The state `t` seconds into a piece.
inline Point point_at(const Piece& piece, double t) noexcept {
  const auto& c = piece.coefficients;
  return {((((c[5] * t + c[4]) * t + c[3]) * t + c[2]) * t + c[1]) * t + c[0],
          (((5 * c[5] * t + 4 * c[4]) * t + 3 * c[3]) * t + 2 * c[2]) * t + c[1],
          ((20 * c[5] * t + 12 * c[4]) * t + 6 * c[3]) * t + 2 * c[2]};
}

inline double jerk_at(const Piece& piece, double t) noexcept {
  const auto& c = piece.coefficients;
  return (60 * c[5] * t + 24 * c[4]) * t + 6 * c[3];
}

/// The coefficients of the same polynomial about a point `t` seconds into the piece.
inline std::array<double, 6> coefficients_from(const Piece& piece, double t) noexcept {
  std::array<double, 6> c = piece.coefficients;
  for (std::size_t settled = 0; settled < 5; ++settled) {
    for (std::size_t k = 5; k > settled; --k) c[k - 1] += t * c[k];
  }
  return c;
}

inline Piece constant_jerk(double start, double duration, const Point& from, double jerk) noexcept {
  return {start, duration, {from.p, from.v, 0.5 * from.a, jerk * (1.0 / 6), 0, 0}};
}

inline void widen(Extrema& extrema, double value, double time) noexcept {
  if (value < extrema.min) {
    extrema.min = value;
    extrema.min_time = time;
  }
  if (value > extrema.max) {
    extrema.max = value;
    extrema.max_time = time;
  }
}

template <std::size_t Size>
Extrema extrema_on(const std::array<double, Size>& c, double from, double to) noexcept {
  const double first = evaluate(c, from);
  Extrema extrema{first, first, from, from};
  for (const double turn : sign_changes(derivative(c), from, to)) widen(extrema, evaluate(c, turn), turn);
  widen(extrema, evaluate(c, to), to);
  return extrema;
}

/// Exact extrema over a whole piece, with times counted from the piece's start.
inline Extrema extrema_of(const Piece& piece, Derivative order) noexcept {
  if (order == Derivative::position) return extrema_on(piece.coefficients, 0, piece.duration);
  const auto velocity = derivative(piece.coefficients);
  if (order == Derivative::velocity) return extrema_on(velocity, 0, piece.duration);
  const auto acceleration = derivative(velocity);
  if (order == Derivative::acceleration) return extrema_on(acceleration, 0, piece.duration);
  return extrema_on(derivative(acceleration), 0, piece.duration);
}

}  // namespace detail
}  // namespace cfs45
