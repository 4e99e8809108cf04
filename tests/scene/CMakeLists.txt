cfs45_add_test(scene scene_test.cpp separation_test.cpp)
