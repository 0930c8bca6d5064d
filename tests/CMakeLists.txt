# One test program a folder. Tests whose suite name starts with "Slow" are left out of the
# sanitizer runs.
function(relight_tests folder)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(${folder}_tests ${sources})
  relight_configure(${folder}_tests)
  target_compile_options(${folder}_tests PRIVATE -O0)  # Test code compiles three times as fast.
  target_compile_definitions(${folder}_tests PRIVATE RELIGHT_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_link_libraries(${folder}_tests PRIVATE GTest::gtest_main fmt::fmt ${ARGN})
  gtest_discover_tests(${folder}_tests DISCOVERY_MODE PRE_TEST)
endfunction()

include(GoogleTest)
relight_tests(graph relight_graph)
relight_tests(conic relight_conic)
relight_tests(search relight_search)
relight_tests(lib relight_core)
relight_tests(io relight_core)
foreach(folder cli report)
  relight_tests(${folder} relight_cli)
  target_compile_definitions(${folder}_tests PRIVATE RELIGHT_PROGRAM="$<TARGET_FILE:relight>")
  add_dependencies(${folder}_tests relight)
endforeach()
target_compile_definitions(cli_tests PRIVATE RELIGHT_EXAMPLES="$<TARGET_FILE_DIR:heaviest_switch>")
add_dependencies(cli_tests heaviest_switch current_cap)
if(RELIGHT_HAS_MPI)
  target_compile_definitions(cli_tests PRIVATE RELIGHT_MPIRUN="${MPIEXEC_EXECUTABLE}")
endif()

# package/check builds these in projects of their own. This lets the linter see them.
file(GLOB package_sources package/*.cpp)
add_library(package_sources OBJECT EXCLUDE_FROM_ALL ${package_sources})
target_link_libraries(package_sources PRIVATE relight_core)
