#pragma once

#include <limits>

#if defined(__FAST_MATH__) || (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__)
#error "CFS45's checks rely on IEEE arithmetic: compile without -ffast-math and -ffinite-math-only"
#endif

namespace cfs45 {

/// The most joints in any call. It bounds every real-time loop and its stack.
inline constexpr int max_joints = 128;

namespace detail {

inline constexpr double infinity = std::numeric_limits<double>::infinity();
inline constexpr double epsilon = std::numeric_limits<double>::epsilon();

/// Share of a limit by which a result may exceed it, and by which a start may without being "recovering".
inline constexpr double limit_tolerance = 1e-12;

/// Share of a quantity's size by which adjoining pieces may disagree.
inline constexpr double continuity_tolerance = 1e-9;

/// Inputs stay below this, and limits other than zero above its inverse, so that no product overflows.
inline constexpr double largest_input = 1e30;

}  // namespace detail
}  // namespace cfs45
