cfs45_add_test(core roots_test.cpp status_test.cpp trajectory_test.cpp)
