# Warnings for the project's own targets; nothing here reaches a user's flags.
function(cfs45_warnings target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow $<$<BOOL:${CFS45_WERROR}>:-Werror>)
endfunction()

# Compiles a target as one unit. The library is mostly headers, so each further unit would compile it again.
function(cfs45_single_unit target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
endfunction()

# For code whose own speed does not matter: it halves the time to compile.
function(cfs45_lightly_optimised target)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
endfunction()

# Adds every folder below the current one that has a CMakeLists.txt.
macro(cfs45_add_subfolders)
  file(GLOB cfs45_lists CONFIGURE_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/*/CMakeLists.txt)
  foreach(cfs45_list IN LISTS cfs45_lists)
    get_filename_component(cfs45_folder ${cfs45_list} DIRECTORY)
    add_subdirectory(${cfs45_folder})
  endforeach()
endmacro()
