find_package(doctest REQUIRED)
find_package(range-v3 REQUIRED)
find_package(Python3 3.9 REQUIRED COMPONENTS Interpreter)

# Parsing the headers is most of the work, so the files are compiled in two groups. Each opens with one order of
# the library and range-v3.
set(solver_tests range_v3_after.cpp core_test.cpp local_search_test.cpp population_test.cpp solve_test.cpp)
set(routing_tests range_v3_before.cpp routing_test.cpp tsp_test.cpp mtsp_test.cpp io_test.cpp)
add_executable(meta-tests main.cpp ${solver_tests} ${routing_tests})
set_target_properties(meta-tests PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
set_source_files_properties(${solver_tests} PROPERTIES UNITY_GROUP solvers)
set_source_files_properties(${routing_tests} PROPERTIES UNITY_GROUP routing)
target_link_libraries(meta-tests PRIVATE meta_tsp_engine doctest::doctest range-v3::range-v3)
target_compile_definitions(meta-tests PRIVATE DOCTEST_CONFIG_SUPER_FAST_ASSERTS)
# The linker keeps the first copy of an inline function, and the engine's are the optimised ones.
target_compile_options(meta-tests PRIVATE -O0)
target_link_options(meta-tests PRIVATE $<TARGET_OBJECTS:meta_tsp_engine>)

foreach(part core local_search population routing tsp mtsp solve io)
  add_test(NAME ${part} COMMAND meta-tests --source-file=*/${part}_test.cpp)
endforeach()
add_test(NAME range_v3 COMMAND meta-tests --source-file=*/range_v3_*)

function(add_command_test name)
  add_test(NAME ${name} COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/command/${name}_test.py)
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77 ENVIRONMENT "META_BUILD_DIR=${PROJECT_BINARY_DIR};MPIEXEC=${MPIEXEC_EXECUTABLE}")
endfunction()
foreach(name cli outputs browser published)
  add_command_test(${name})
endforeach()
if(METAHEURISTICS_EXAMPLES)
  add_command_test(examples)
endif()

if(METAHEURISTICS_MPI)
  add_executable(meta-mpi-tests mpi_test.cpp)
  target_link_libraries(meta-mpi-tests PRIVATE metaheuristics_own doctest::doctest MPI::MPI_CXX)
  target_compile_options(meta-mpi-tests PRIVATE -O0)
  add_command_test(mpi)
endif()

get_property(all_tests DIRECTORY PROPERTY TESTS)
set_tests_properties(${all_tests} PROPERTIES TIMEOUT 600 FAIL_REGULAR_EXPRESSION "test cases: +0 ")

# The cases named "threads: ...", for ThreadSanitizer.
add_executable(meta-thread-tests EXCLUDE_FROM_ALL main.cpp core_test.cpp population_test.cpp solve_test.cpp tsp_test.cpp)
target_link_libraries(meta-thread-tests PRIVATE meta_tsp_engine doctest::doctest)
set_target_properties(meta-thread-tests PROPERTIES UNITY_BUILD ON)
