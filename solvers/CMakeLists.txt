relight_library(conic conic)
target_link_libraries(relight_conic PRIVATE fmt::fmt)

relight_library(search search)
target_link_libraries(relight_search PUBLIC relight_conic relight_graph
                      PRIVATE fmt::fmt Threads::Threads)
