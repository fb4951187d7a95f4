find_package(benchmark REQUIRED)

add_executable(meta-benchmarks annealing.cpp metric.cpp threads.cpp two_opt.cpp)
target_link_libraries(meta-benchmarks PRIVATE meta_tsp_engine benchmark::benchmark_main)
set_target_properties(meta-benchmarks PROPERTIES UNITY_BUILD ON)
