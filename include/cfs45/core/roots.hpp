// Real roots of low-degree polynomials. Coefficients ascend: c[0] + c[1] x + ...
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

#include "cfs45/core/numbers.hpp"

namespace cfs45::detail {

template <std::size_t Size>
constexpr double evaluate(const std::array<double, Size>& c, double x) noexcept {
  double value = c[Size - 1];
  for (std::size_t k = Size - 1; k > 0; --k) value = value * x + c[k - 1];
  return value;
}

template <std::size_t Size>
constexpr std::array<double, Size - 1> derivative(const std::array<double, Size>& c) noexcept {
  std::array<double, Size - 1> slope{};
  for (std::size_t k = 1; k < Size; ++k) slope[k - 1] = static_cast<double>(k) * c[k];
  return slope;
}

/// Up to `Most` roots, ascending.
template <std::size_t Most>
struct Roots {
  std::array<double, Most> at{};
  std::size_t count = 0;

  void add(double root) noexcept { at[count++] = root; }
  const double* begin() const noexcept { return at.data(); }
  const double* end() const noexcept { return at.data() + count; }
};

/// The root of a polynomial that is monotone on [low, high] and changes sign there: Newton, kept inside the bracket.
template <std::size_t Size>
double bracketed_root(const std::array<double, Size>& c, double low, double high, bool rising) noexcept {
  const auto slope = derivative(c);
  double x = 0.5 * (low + high);
  for (int step = 0; step < 200; ++step) {
    const double value = evaluate(c, x);
    if (value == 0) break;
    ((value < 0) == rising ? low : high) = x;
    const double newton = x - value / evaluate(slope, x);
    if (std::abs(newton - x) <= 4 * epsilon * std::abs(x)) break;
    x = newton > low && newton < high ? newton : 0.5 * (low + high);
    if (x == low || x == high) break;
  }
  return x;
}

/// Where a polynomial changes sign strictly between `low` and `high`, both finite. Nothing is divided by the leading
/// coefficient, so it may be tiny or zero.
template <std::size_t Size>
Roots<Size - 1> sign_changes(const std::array<double, Size>& c, double low, double high) noexcept {
  Roots<Size - 1> roots;
  const auto keep = [&](double x) {
    if (x > low && x < high) roots.add(x);
  };
  if constexpr (Size == 2) {
    if (c[1] != 0) keep(-c[0] / c[1]);
  } else if constexpr (Size == 3) {
    const double discriminant = c[1] * c[1] - 4 * c[2] * c[0];
    if (!(discriminant > 0)) return roots;
    const double q = -0.5 * (c[1] + std::copysign(std::sqrt(discriminant), c[1]));
    const double one = c[0] / q;
    const double other = c[2] != 0 ? q / c[2] : infinity;
    keep(std::min(one, other));
    keep(std::max(one, other));
  } else if constexpr (Size > 3) {
    double from = low;
    double value_from = evaluate(c, low);
    const auto advance = [&](double to) {
      const double value_to = evaluate(c, to);
      if (value_to == 0) return;
      if (value_from != 0 && (value_from < 0) != (value_to < 0)) roots.add(bracketed_root(c, from, to, value_to > 0));
      from = to;
      value_from = value_to;
    };
    for (const double turn : sign_changes(derivative(c), low, high)) advance(turn);
    advance(high);
  }
  return roots;
}

}  // namespace cfs45::detail
