cfs45_add_benchmark(soak_safety soak_safety.cpp)

find_package(fcl 0.7 REQUIRED)
cfs45_add_benchmark(bench_safety bench_safety.cpp LIBRARIES benchmark::benchmark fcl)
