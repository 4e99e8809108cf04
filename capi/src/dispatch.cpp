// Sends every move and stop in the library to the kernel that suits the processor.
#include "cfs45.h"

#ifdef CFS45_EXTERNAL_PLAN

#include <cstdlib>
#include <string_view>

#include "kernel.hpp"

namespace {

const cfs45::capi::Kernel& best_kernel() noexcept {
  const char* const variable = std::getenv("CFS45_ISA");
  const std::string_view cap = variable != nullptr ? variable : "";
  __builtin_cpu_init();
  if (cap == "baseline" || !__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma")) return kernel_baseline;
  const bool has_avx512 =
      __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl");
  return has_avx512 && cap != "avx2" ? kernel_avx512 : kernel_avx2;
}

// Chosen when the library loads: a function's static would take a lock in the first real-time call.
const cfs45::capi::Kernel chosen_kernel = best_kernel();

}  // namespace

cfs45::Status cfs45::detail::plan_move(const StateView& start, const StateView& target, const LimitsView& limits,
                                       const Options& options, PieceTable& out) noexcept {
  return chosen_kernel.plan_move(start, target, limits, options, out);
}

cfs45::Status cfs45::detail::plan_stop(const StateView& start, const LimitsView& limits, const Options& options,
                                       PieceTable& out) noexcept {
  return chosen_kernel.plan_stop(start, limits, options, out);
}

const char* cfs45_instruction_set() { return chosen_kernel.name; }

#else

const char* cfs45_instruction_set() { return "baseline"; }

#endif
