option(CFS45_TEST_STUDY "Build the study's tests with the library's" ON)
if(NOT CFS45_TEST_STUDY)
  return()
endif()
include(${PROJECT_SOURCE_DIR}/bench/study/library.cmake)
cfs45_add_test(study contact_test.cpp measures_test.cpp planners_test.cpp runner_test.cpp scenario_test.cpp
               LIBRARIES cfs45_study_library)
