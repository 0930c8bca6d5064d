# One test program a folder. Tests whose suite name starts with "Slow" are left out of the
# sanitizer runs.
function(relight_tests folder)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(NOT sources)
    return()
  endif()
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
relight_tests(cli relight_core)
target_compile_definitions(cli_tests PRIVATE RELIGHT_PROGRAM="$<TARGET_FILE:relight>")
add_dependencies(cli_tests relight)
