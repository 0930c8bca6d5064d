find_package(Boost REQUIRED)
find_package(nlohmann_json REQUIRED)

relight_library(core network io flow model methods reconfigure studies report)
target_link_libraries(relight_core PUBLIC relight_search
                      PRIVATE fmt::fmt nlohmann_json::nlohmann_json Boost::headers Threads::Threads)
target_compile_definitions(relight_core PRIVATE RELIGHT_VERSION="${PROJECT_VERSION}")

include(EmbedCases)
relight_embed_cases(relight_core io/cases)
