cmake_minimum_required(VERSION 3.21)
project(consumer CXX)

if(META_REPOSITORY)
  include(FetchContent)
  FetchContent_Declare(metaheuristics GIT_REPOSITORY ${META_REPOSITORY} GIT_TAG HEAD)
  FetchContent_MakeAvailable(metaheuristics)
else()
  find_package(metaheuristics 1 REQUIRED)
endif()

add_executable(consumer main.cpp)
target_link_libraries(consumer PRIVATE metaheuristics::meta)

add_executable(consumer-compiled EXCLUDE_FROM_ALL main.cpp)
target_link_libraries(consumer-compiled PRIVATE metaheuristics::compiled)
set_target_properties(consumer-compiled PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
