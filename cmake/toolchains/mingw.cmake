# Windows programs from Debian's g++-mingw-w64-x86-64-posix, clang-16, lld-16 and llvm-16, run under Wine.
set(CMAKE_SYSTEM_NAME Windows)
set(CMAKE_SYSTEM_PROCESSOR AMD64)
set(CMAKE_CXX_COMPILER x86_64-w64-mingw32-g++-posix)
set(CMAKE_CROSSCOMPILING_EMULATOR wine)
include(${CMAKE_CURRENT_LIST_DIR}/host_headers.cmake)

# GNU's linker and archiver take minutes over the many sections of unoptimised Windows objects.
set(CMAKE_AR /usr/lib/llvm-16/bin/llvm-ar CACHE FILEPATH "")
set(CMAKE_RANLIB /usr/lib/llvm-16/bin/llvm-ranlib CACHE FILEPATH "")
set(CMAKE_USER_MAKE_RULES_OVERRIDE_CXX ${CMAKE_CURRENT_LIST_DIR}/mingw_link.cmake)
