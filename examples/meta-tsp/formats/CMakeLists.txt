find_package(nlohmann_json 3.9 REQUIRED)
find_package(pugixml REQUIRED)
find_package(Iconv REQUIRED)
# Debian's CMake package for libzip demands its command-line tools too.
find_path(LIBZIP_INCLUDE_DIR zip.h REQUIRED)
find_library(LIBZIP_LIBRARY zip REQUIRED)

add_library(meta_tsp_formats STATIC cell_times.cpp encoding.cpp formats.cpp json.cpp json_instances.cpp maps.cpp workbook.cpp xml.cpp)
target_include_directories(meta_tsp_formats INTERFACE ..)
target_include_directories(meta_tsp_formats SYSTEM PRIVATE ${LIBZIP_INCLUDE_DIR})
target_link_libraries(meta_tsp_formats PUBLIC metaheuristics_own
                      PRIVATE nlohmann_json::nlohmann_json pugixml::pugixml Iconv::Iconv ${LIBZIP_LIBRARY})
set_target_properties(meta_tsp_formats PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
