metaheuristics_require(CLI11 2 libcli11-dev)
metaheuristics_require(nlohmann_json 3.9 nlohmann-json3-dev)

add_subdirectory(formats)

add_library(meta_tsp_command STATIC arguments.cpp compare.cpp console.cpp inspect.cpp job.cpp run.cpp solve.cpp summary.cpp)
target_link_libraries(meta_tsp_command PUBLIC metaheuristics_own metaheuristics::compiled
                      PRIVATE meta_tsp_formats CLI11::CLI11 nlohmann_json::nlohmann_json)
# Parsing the headers is most of the work, so the files are compiled in two groups; only reading and writing are hot.
set_target_properties(meta_tsp_command PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
set_source_files_properties(job.cpp solve.cpp summary.cpp PROPERTIES UNITY_GROUP files)
set_source_files_properties(arguments.cpp compare.cpp inspect.cpp run.cpp PROPERTIES UNITY_GROUP frame)

add_executable(meta-tsp main.cpp)
target_link_libraries(meta-tsp PRIVATE meta_tsp_command)

if(METAHEURISTICS_MPI)
  add_executable(meta-tsp-mpi main_mpi.cpp)
  target_link_libraries(meta-tsp-mpi PRIVATE meta_tsp_command MPI::MPI_CXX)
endif()
