# A program for measuring, built only when asked for by name.
function(relight_bench name source)
  add_executable(${name} EXCLUDE_FROM_ALL ${source})
  relight_configure(${name})
  target_link_libraries(${name} PRIVATE fmt::fmt ${ARGN})
endfunction()

relight_bench(conic_timer conic/timer.cpp relight_conic)
