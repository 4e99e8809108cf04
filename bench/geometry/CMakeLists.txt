cfs45_add_benchmark(bench_geometry bench_geometry.cpp LIBRARIES benchmark::benchmark)
