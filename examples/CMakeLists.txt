foreach(name chained_lk continuous custom_policies knapsack qap workloads)
  add_executable(example-${name} ${name}.cpp)
  target_link_libraries(example-${name} PRIVATE metaheuristics_own)
endforeach()
