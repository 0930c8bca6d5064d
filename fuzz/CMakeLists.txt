# One program for each <name>_fuzzer.cpp. They need Clang; fuzz/run builds and runs them.
file(GLOB fuzzers CONFIGURE_DEPENDS *_fuzzer.cpp)
foreach(source IN LISTS fuzzers)
  cmake_path(GET source STEM name)
  add_executable(${name} ${source})
  relight_configure(${name})
  target_link_libraries(${name} PRIVATE relight_core fmt::fmt)
  target_link_options(${name} PRIVATE -fsanitize=fuzzer)
endforeach()
