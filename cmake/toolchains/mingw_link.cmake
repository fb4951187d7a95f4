# MinGW's GCC cannot be told to use LLD, so Clang drives the link, with GCC's libraries.
execute_process(COMMAND ${CMAKE_CXX_COMPILER} -print-file-name= OUTPUT_VARIABLE gcc_libraries OUTPUT_STRIP_TRAILING_WHITESPACE)
set(CMAKE_CXX_LINK_EXECUTABLE
  "clang++-16 --target=x86_64-w64-mingw32 -fuse-ld=lld -pthread -L${gcc_libraries} <LINK_FLAGS> <OBJECTS> -o <TARGET> <LINK_LIBRARIES>")
