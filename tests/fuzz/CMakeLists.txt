# One source, built once for each reader.
foreach(reader tsplib table routes)
  add_executable(fuzz-${reader} readers.cpp)
  target_compile_definitions(fuzz-${reader} PRIVATE FUZZED_READER=${reader})
  target_link_libraries(fuzz-${reader} PRIVATE metaheuristics_own)
  target_compile_options(fuzz-${reader} PRIVATE -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
  target_link_options(fuzz-${reader} PRIVATE -fsanitize=fuzzer,address,undefined)
endforeach()
