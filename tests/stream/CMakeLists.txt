cfs45_add_test(stream arbiter_test.cpp safe_test.cpp sample_times_test.cpp stream_test.cpp threads_test.cpp)
