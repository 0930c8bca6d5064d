relight_require(Boost Boost::headers)

relight_library(graph .)
target_link_libraries(relight_graph PRIVATE $<BUILD_INTERFACE:Boost::headers>)
