metaheuristics_require(doctest "" doctest-dev)
metaheuristics_require(Python3 3.9 python3 COMPONENTS Interpreter)
set(METAHEURISTICS_ONLY_TESTS "." CACHE STRING "A regular expression for the test files to build, as folder/name")

# The target `quick-tests` builds what all tests need but those labelled `compiling`, which take far longer to build
# than to run.
add_custom_target(quick-tests)

add_library(meta_test_main STATIC main.cpp)
target_link_libraries(meta_test_main PUBLIC metaheuristics_own doctest::doctest)
target_include_directories(meta_test_main PUBLIC .)
target_compile_definitions(meta_test_main PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS)
# GCC would spend a tenth of its time on freeing memory; this way a unit takes about 2 GB.
target_compile_options(meta_test_main PUBLIC ${unoptimised}
  "$<$<CXX_COMPILER_ID:GNU>:-ffold-simple-inlines;--param=ggc-min-heapsize=2097152>")

# One test for each file. Parsing the headers is much of the work, so a program's files are compiled together.
function(add_test_program name label)
  file(GLOB files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} ${ARGN})
  list(FILTER files INCLUDE REGEX "${METAHEURISTICS_ONLY_TESTS}")
  if(NOT files)
    return()
  endif()
  add_executable(meta-${name}-tests ${files})
  target_link_libraries(meta-${name}-tests PRIVATE meta_test_main)
  set_target_properties(meta-${name}-tests PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  if(label STREQUAL quick)
    add_dependencies(quick-tests meta-${name}-tests)
  endif()
  # The command needs the compiled library anyway. The linker keeps the first copy of an inline function, and the
  # library's are the optimised ones.
  if(METAHEURISTICS_COMMAND AND files MATCHES "routing/|io/|compiling/")
    target_link_libraries(meta-${name}-tests PRIVATE metaheuristics::compiled)
    target_link_options(meta-${name}-tests PRIVATE $<TARGET_OBJECTS:metaheuristics_compiled>)
  endif()
  foreach(file ${files})
    string(REGEX REPLACE "\\.cpp$" "" test ${file})
    string(REPLACE / ? pattern /${file})  # Whichever slash the compiler uses.
    add_test(NAME ${test} COMMAND meta-${name}-tests --source-file=*tests${pattern})
    set_tests_properties(${test} PROPERTIES LABELS ${label})
  endforeach()
endfunction()
add_test_program(routing quick routing/*_test.cpp io/*_test.cpp)
add_test_program(generic quick generic/*_test.cpp)
add_test_program(compiling compiling compiling/*_test.cpp)

# Each file opens with one order of the library and range-v3.
if(NOT CMAKE_BUILD_TYPE STREQUAL Sanitize)
  add_test_program(range-v3 compiling compiling/range_v3_*.cpp)
endif()
if(TARGET meta-range-v3-tests)
  metaheuristics_require(range-v3 "" librange-v3-dev)
  target_link_libraries(meta-range-v3-tests PRIVATE range-v3::range-v3)
  set_target_properties(meta-range-v3-tests PROPERTIES UNITY_BUILD OFF)
endif()

# What differs between compilers, processors and systems. Only optimised code fuses a product with a sum.
add_executable(meta-platform-tests platform_test.cpp $<TARGET_OBJECTS:meta_test_main>)
target_link_libraries(meta-platform-tests PRIVATE metaheuristics_own doctest::doctest)
target_compile_options(meta-platform-tests PRIVATE ${optimised})
add_dependencies(quick-tests meta-platform-tests)
add_test(NAME platform COMMAND meta-platform-tests)

function(add_command_test name)
  add_test(NAME ${name} COMMAND ${Python3_EXECUTABLE} -B ${CMAKE_CURRENT_SOURCE_DIR}/command/${name}_test.py)
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77 ENVIRONMENT
    "META_BUILD_DIR=${PROJECT_BINARY_DIR};META_COMMAND=$<TARGET_FILE:meta-tsp>;META_EMULATOR=${CMAKE_CROSSCOMPILING_EMULATOR};MPIEXEC=${MPIEXEC_EXECUTABLE};META_INCLUDES=-I$<JOIN:$<TARGET_PROPERTY:meta-tsp,INCLUDE_DIRECTORIES>,|-I>")
  if(name MATCHES "^(examples|models|compositions|diagnostics)$")
    set_tests_properties(${name} PROPERTIES LABELS compiling)
  endif()
  add_dependencies(quick-tests meta-tsp)
endfunction()
if(NOT METAHEURISTICS_COMMAND)
  set(command_tests "")
elseif(CMAKE_CROSSCOMPILING OR NOT CMAKE_SYSTEM_NAME STREQUAL "Linux")
  set(command_tests portable)  # The others use Linux's signals, devices and mounts.
else()
  file(GLOB command_tests CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/command command/*_test.py)
  list(TRANSFORM command_tests REPLACE _test.py "")
  list(REMOVE_ITEM command_tests mpi)
endif()
if(NOT METAHEURISTICS_EXAMPLES)
  list(REMOVE_ITEM command_tests examples models compositions)
endif()
foreach(name ${command_tests})
  add_command_test(${name})
endforeach()

if(METAHEURISTICS_MPI AND METAHEURISTICS_COMMAND)
  add_executable(meta-mpi-tests mpi_test.cpp)
  target_link_libraries(meta-mpi-tests PRIVATE metaheuristics_own doctest::doctest MPI::MPI_CXX)
  target_compile_options(meta-mpi-tests PRIVATE ${unoptimised})
  add_dependencies(quick-tests meta-mpi-tests meta-tsp-mpi)
  add_command_test(mpi)
endif()

# The longest go first, so that the last to end is a short one.
foreach(name routing/solve_test routing/papers_test cli stops formats)
  if(TEST ${name})
    set_tests_properties(${name} PROPERTIES COST 10)
  endif()
endforeach()

get_property(all_tests DIRECTORY PROPERTY TESTS)
set_tests_properties(${all_tests} PROPERTIES TIMEOUT 600 FAIL_REGULAR_EXPRESSION "test cases: +0 ")
