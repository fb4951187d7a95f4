# The header-only packages of this machine serve any target; its compiled ones do not.
file(GLOB host_packages /usr/lib/*/cmake)
list(APPEND CMAKE_PREFIX_PATH ${host_packages} /usr)
set(CMAKE_CXX_FLAGS_INIT "-idirafter /usr/include")
foreach(package pugixml libzip Iconv)
  set(CMAKE_DISABLE_FIND_PACKAGE_${package} ON)
endforeach()
set(CMAKE_EXE_LINKER_FLAGS_INIT -static)
