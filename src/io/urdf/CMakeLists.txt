# Included by ../CMakeLists.txt, in its scope.
find_package(urdfdom REQUIRED)
find_package(assimp REQUIRED)
find_library(CFS45_TINYXML2_LIBRARY tinyxml2 REQUIRED)  # Ubuntu 22.04 has no CMake package for it

set(urdf_sources capsule_fit.cpp description.cpp enclose.cpp link_geometry.cpp mesh.cpp moveit_files.cpp
                 read_urdf.cpp vetted_collada.cpp vetted_mesh.cpp vetted_urdf.cpp xml.cpp)
list(TRANSFORM urdf_sources PREPEND urdf/)
target_sources(cfs45_io PRIVATE ${urdf_sources})
target_link_libraries(cfs45_io PRIVATE urdfdom::urdfdom_model assimp::assimp ${CFS45_TINYXML2_LIBRARY})

# One unit for these sources, since each would otherwise parse Eigen again.
set_source_files_properties(${urdf_sources} PROPERTIES UNITY_GROUP urdf)
set_target_properties(cfs45_io PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
