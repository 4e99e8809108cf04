// Speeds at the corners that every run can keep: a backward and a forward pass.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "cfs45/path/route.hpp"

namespace cfs45::detail::path {

/// How a corner is taken. The blend uses `in * ramp.duration / 2` of the run before, and likewise of the run after.
struct Blend {
  double in = 0;
  double out = 0;
  Ramp ramp;

  double before() const noexcept { return 0.5 * in * ramp.duration; }
  double after() const noexcept { return 0.5 * out * ramp.duration; }
  double depth() const noexcept { return path::depth(ramp) * std::sqrt(in * out); }
  bool operator==(const Blend& other) const noexcept {
    return in == other.in && out == other.out && ramp == other.ramp;
  }
};

/// Nearly the largest value from `low` to `high` that `fits`, which `low` is taken to. Finds the order of magnitude of
/// the gain over `low` first, so that the result is as good at any scale.
template <class Fits>
double largest(double low, double high, int bisections, Fits fits) noexcept {
  if (high <= low || fits(high)) return std::max(low, high);
  double too_much = high - low;
  double gain = 0.25 * too_much;
  while (!fits(low + gain)) {
    too_much = gain;
    gain *= 0.25;
    if (low + gain == low) return low;
  }
  for (int step = 0; step < bisections; ++step) {
    const double middle = 0.5 * (gain + too_much);
    (fits(low + middle) ? gain : too_much) = middle;
  }
  return low + gain;
}

/// What the blends at both ends leave of a run.
inline double room_between(const Run& run, const Blend& first, const Blend& second) noexcept {
  return run.length - first.after() - second.before();
}

struct Cruise {
  double speed, length;
};

/// What lies between the ramp up from one blend and the ramp down to the next.
inline Cruise fastest_cruise(const Route& route, const Run& run, const Blend& first, const Blend& second) noexcept {
  const double room = room_between(run, first, second);
  const auto length_at = [&](double speed) {
    return room - route.change_length(run, first.out, speed) - route.change_length(run, speed, second.in);
  };
  const double speed =
      largest(std::max(first.out, second.in), run.top_speed, 20, [&](double tried) { return length_at(tried) >= 0; });
  return {speed, std::max(length_at(speed), 0.0)};
}

/// A blend for each corner, of one speed in and out, that takes at most half of each run beside it.
inline std::vector<Blend> feasible_blends(const Route& route) {
  constexpr int bisections = 10;
  std::vector<Blend> blends(route.corners.size());
  const auto at_speed = [&](int corner, double speed) {
    return Blend{speed, speed, route.blend(corner, speed, speed)};
  };
  for (int corner = 1; corner < route.size(); ++corner) {
    if (route.corners[corner].is_stop || route.corners[corner].depth == 0) continue;
    const Run& before = route.runs[corner - 1];
    const Run& after = route.runs[corner];
    const double half = 0.499 * std::min(before.length, after.length);
    const auto fits = [&](double speed) {
      const Blend blend = at_speed(corner, speed);
      return blend.before() <= half && route.allows(corner, speed, speed, blend.ramp);
    };
    blends[corner] = at_speed(corner, largest(0, std::min(before.top_speed, after.top_speed), bisections, fits));
  }
  // Lowering the faster end of a run shortens both its blend and the ramp to the slower end.
  const auto slow_down = [&](int corner, int run) {
    const double low = blends[corner == run ? run + 1 : run].in;
    if (blends[corner].in <= low) return;
    const auto fits = [&](double speed) {
      const Blend own = at_speed(corner, speed);
      const Blend& first = corner == run ? own : blends[run];
      const Blend& second = corner == run ? blends[run + 1] : own;
      return route.change_length(route.runs[run], first.out, second.in) <= room_between(route.runs[run], first, second);
    };
    blends[corner] = at_speed(corner, largest(low, blends[corner].in, bisections, fits));
  };
  for (int corner = route.size() - 1; corner > 0; --corner) slow_down(corner, corner);
  for (int corner = 1; corner < route.size(); ++corner) slow_down(corner, corner - 1);
  return blends;
}

}  // namespace cfs45::detail::path
