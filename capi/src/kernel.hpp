#pragma once

#include "cfs45/spline/plan.hpp"

namespace cfs45::capi {

/// The generator as compiled for one instruction set.
struct Kernel {
  const char* name;
  decltype(&detail::plan_move) plan_move;
  decltype(&detail::plan_stop) plan_stop;
};

}  // namespace cfs45::capi

extern "C" const cfs45::capi::Kernel kernel_baseline, kernel_avx2, kernel_avx512;
