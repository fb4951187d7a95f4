metaheuristics_require(benchmark "" libbenchmark-dev)

add_executable(meta-benchmarks annealing.cpp metric.cpp model.cpp threads.cpp two_opt.cpp)
target_link_libraries(meta-benchmarks PRIVATE metaheuristics_own metaheuristics::compiled benchmark::benchmark_main)
set_target_properties(meta-benchmarks PROPERTIES UNITY_BUILD ON)
