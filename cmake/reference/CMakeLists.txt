# The target `reference` writes reference/html/index.html in the build folder, and fails on an undocumented public name.
find_program(DOXYGEN doxygen)
find_program(PYTHON NAMES python3 python)
if(NOT DOXYGEN OR NOT PYTHON)
  add_custom_target(reference COMMAND ${CMAKE_COMMAND} -E echo "The reference needs Doxygen 1.9.2 and Python 3; install them and run CMake again."
                    COMMAND ${CMAKE_COMMAND} -E false VERBATIM)
  return()
endif()

set(output ${PROJECT_BINARY_DIR}/reference)
configure_file(Doxyfile.in Doxyfile @ONLY)
add_custom_target(reference
  COMMAND ${CMAKE_COMMAND} -E rm -rf ${output}
  COMMAND ${PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/topics.py ${PROJECT_SOURCE_DIR}/include ${output}/include
  COMMAND ${DOXYGEN} Doxyfile
  COMMAND ${PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/undocumented.py ${output}/xml
  VERBATIM)
