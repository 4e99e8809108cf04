cfs45_add_benchmark(soak_paths soak_paths.cpp)

find_package(fcl 0.7 REQUIRED)
cfs45_add_benchmark(bench_paths bench_paths.cpp LIBRARIES benchmark::benchmark fcl)
