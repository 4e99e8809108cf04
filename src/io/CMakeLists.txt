find_package(yaml-cpp REQUIRED)

add_library(cfs45_io STATIC
            audit.cpp csv_cells.cpp csv_header.cpp csv_layout.cpp csv_table.cpp output_file.cpp read_csv.cpp read_scene.cpp
            text.cpp write_csv.cpp yaml_tree.cpp)
add_library(cfs45::io ALIAS cfs45_io)
set_target_properties(cfs45_io PROPERTIES EXPORT_NAME io POSITION_INDEPENDENT_CODE ON)
target_include_directories(cfs45_io PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
# yaml-cpp's target has a namespace from version 0.8 on.
if(TARGET yaml-cpp::yaml-cpp)
  set(yaml_target yaml-cpp::yaml-cpp)
else()
  set(yaml_target yaml-cpp)
endif()
target_link_libraries(cfs45_io PUBLIC cfs45::core PRIVATE ${yaml_target})
cfs45_warnings(cfs45_io)

include(urdf/CMakeLists.txt)
