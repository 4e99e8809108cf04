# Compiles the generator once for each instruction set of x86-64.
#
# A linker keeps one copy of each inline function, ours, Eigen's or the standard library's, and might keep the AVX-512
# one for all callers. So objcopy dissolves each object's COMDAT groups and makes every symbol in it local, but for
# its one table of entry points.
function(cfs45_add_kernel target objcopy name)
  set(kernel cfs45_kernel_${name})
  add_library(${kernel} OBJECT src/kernel.cpp)
  target_link_libraries(${kernel} PRIVATE cfs45::core)
  target_compile_definitions(${kernel} PRIVATE CFS45_KERNEL=kernel_${name} CFS45_KERNEL_NAME="${name}")
  target_compile_options(${kernel} PRIVATE ${ARGN} -fno-exceptions -fno-lto $<$<CXX_COMPILER_ID:GNU>:-fno-gnu-unique>)
  set_target_properties(${kernel} PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)
  cfs45_warnings(${kernel})

  set(sealed ${CMAKE_CURRENT_BINARY_DIR}/kernel_${name}.o)
  add_custom_command(
    OUTPUT ${sealed}
    COMMAND ${objcopy} --remove-section=.group --keep-global-symbol=kernel_${name} $<TARGET_OBJECTS:${kernel}> ${sealed}
    DEPENDS ${kernel} $<TARGET_OBJECTS:${kernel}>
    VERBATIM)
  target_sources(${target} PRIVATE ${sealed})
endfunction()

function(cfs45_add_kernels target)
  if(NOT CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|amd64)$" OR NOT CMAKE_SIZEOF_VOID_P EQUAL 8)
    return()
  endif()
  # LLVM's objcopy leaves the sections of a removed group marked as its members.
  if(CMAKE_OBJCOPY AND NOT CMAKE_OBJCOPY MATCHES "llvm-objcopy")
    set(gnu_objcopy ${CMAKE_OBJCOPY})
  endif()
  find_program(gnu_objcopy objcopy NO_CACHE)
  if(NOT gnu_objcopy)
    message(STATUS "GNU objcopy was not found: libcfs45 will use only the instructions that the flags allow")
    return()
  endif()
  cfs45_add_kernel(${target} ${gnu_objcopy} baseline)
  cfs45_add_kernel(${target} ${gnu_objcopy} avx2 -mavx2 -mfma)
  cfs45_add_kernel(${target} ${gnu_objcopy} avx512 -mavx2 -mfma -mavx512f -mavx512dq -mavx512vl)
  target_compile_definitions(${target} PRIVATE CFS45_EXTERNAL_PLAN)
endfunction()
