cfs45_add_benchmark(soak_paths soak_paths.cpp)
