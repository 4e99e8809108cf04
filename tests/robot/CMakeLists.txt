cfs45_add_test(robot models_test.cpp robot_test.cpp)
