// Compiled once for each instruction set; see Kernels.cmake. Nothing here may run when the library loads.
#include "kernel.hpp"

const cfs45::capi::Kernel CFS45_KERNEL{CFS45_KERNEL_NAME, cfs45::detail::plan_move, cfs45::detail::plan_stop};
