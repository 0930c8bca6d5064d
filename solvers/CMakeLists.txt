relight_library(conic conic)
find_package(ZLIB REQUIRED)
find_path(SUITESPARSE_INCLUDE_DIR cholmod.h PATH_SUFFIXES suitesparse REQUIRED)
find_library(AMD_LIBRARY amd REQUIRED)
find_library(CHOLMOD_LIBRARY cholmod REQUIRED)
target_include_directories(relight_conic SYSTEM PRIVATE ${SUITESPARSE_INCLUDE_DIR})
target_link_libraries(relight_conic PRIVATE fmt::fmt ZLIB::ZLIB ${CHOLMOD_LIBRARY} ${AMD_LIBRARY})
# The kernels' vector types never cross a call, so the note on their ABI does not apply.
target_compile_options(relight_conic PRIVATE -fopenmp-simd -fno-trapping-math -Wno-psabi)

relight_library(search search)
target_link_libraries(relight_search PUBLIC relight_conic relight_graph
                      PRIVATE fmt::fmt Threads::Threads)
