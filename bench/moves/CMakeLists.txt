cfs45_add_benchmark(bench_moves bench_moves.cpp LIBRARIES benchmark::benchmark)
cfs45_add_benchmark(soak_moves soak_moves.cpp)
