# ARM64 Linux programs from Debian's g++-aarch64-linux-gnu, run under qemu-user.
set(CMAKE_SYSTEM_NAME Linux)
set(CMAKE_SYSTEM_PROCESSOR aarch64)
set(CMAKE_CXX_COMPILER aarch64-linux-gnu-g++)
set(CMAKE_CROSSCOMPILING_EMULATOR qemu-aarch64)
include(${CMAKE_CURRENT_LIST_DIR}/host_headers.cmake)
string(APPEND CMAKE_CXX_FLAGS_INIT " -Wno-psabi")  # Notes on how GCC 9 passed arguments.
