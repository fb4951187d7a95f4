# metaheuristics::compiled: `solve` and the bounds as a static library, built only if something links it. An
# installed tree holds its sources, so it always has the compiler and flags of the project that uses it.
function(metaheuristics_add_compiled source_directory)
  if(TARGET metaheuristics::compiled)
    return()
  endif()
  set(sources tsp.cpp mtsp.cpp tsp_population.cpp tsp_local.cpp)
  list(TRANSFORM sources PREPEND ${source_directory}/)
  add_library(metaheuristics_compiled STATIC EXCLUDE_FROM_ALL ${sources})
  add_library(metaheuristics::compiled ALIAS metaheuristics_compiled)
  target_link_libraries(metaheuristics_compiled PUBLIC metaheuristics::meta)
  target_compile_definitions(metaheuristics_compiled PUBLIC METAHEURISTICS_COMPILED)
  set_target_properties(metaheuristics_compiled PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
endfunction()
