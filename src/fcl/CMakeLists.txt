find_package(fcl 0.7 REQUIRED)

add_library(cfs45_fcl STATIC adapter.cpp)
add_library(cfs45::fcl ALIAS cfs45_fcl)
set_target_properties(cfs45_fcl PROPERTIES EXPORT_NAME fcl POSITION_INDEPENDENT_CODE ON)
target_link_libraries(cfs45_fcl PUBLIC cfs45::core fcl)
cfs45_warnings(cfs45_fcl)
