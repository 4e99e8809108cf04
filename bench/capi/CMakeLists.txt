if(TARGET cfs45::c)
  cfs45_add_benchmark(bench_capi bench_capi.cpp LIBRARIES cfs45::c benchmark::benchmark)
endif()
