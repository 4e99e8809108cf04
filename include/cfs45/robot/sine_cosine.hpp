#pragma once

#include <cmath>

namespace cfs45::detail {

struct SineCosine {
  double sine, cosine;
};

/// Both to within 2e-15, without the standard library's branches, which cost forward kinematics a quarter of its time.
inline SineCosine sine_cosine(double angle) noexcept {
  if (!(std::abs(angle) < 1e5)) return {std::sin(angle), std::cos(angle)};
  // Take off whole half turns. The first part of pi is so short that its product is exact.
  constexpr double pi_head = 0x1.921fb544p+1, pi_tail = 0x1.0b4611a626331p-33;
  const int half_turns = static_cast<int>(angle * 0.3183098861837907 + std::copysign(0.5, angle));
  const double x = angle - half_turns * pi_head - half_turns * pi_tail;
  // Taylor's series, whose remainders at a quarter turn are below 2e-17.
  const double square = x * x;
  double sine_term = 1 / 51090942171709440000.0, cosine_term = 1 / 2432902008176640000.0;  // 21! and 20!
  double sine = sine_term, cosine = cosine_term;
#if defined(__GNUC__)
#pragma GCC unroll 10
#endif
  for (int power = 20; power > 0; power -= 2) {
    sine_term *= -power * (power + 1);
    cosine_term *= -power * (power - 1);
    sine = sine * square + sine_term;
    cosine = cosine * square + cosine_term;
  }
  const double sign = 1 - 2 * (half_turns & 1);
  return {sign * x * sine, sign * cosine};
}

}  // namespace cfs45::detail
