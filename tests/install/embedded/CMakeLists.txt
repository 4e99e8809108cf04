# A user's project that holds the source tree.
cmake_minimum_required(VERSION 3.22)
project(embedded LANGUAGES CXX)
add_subdirectory(../../.. cfs45)
enable_testing()

add_executable(use_core ../consumer/use_core.cpp)
target_link_libraries(use_core PRIVATE cfs45::core)
add_test(NAME core COMMAND use_core)
