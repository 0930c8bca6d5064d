# A user's project. It takes Relight from FROM_GIT if that is set, and else from an installation.
cmake_minimum_required(VERSION 3.25)
project(UserOfRelight CXX)

if(FROM_GIT)
  include(FetchContent)
  set(RELIGHT_COMPONENTS ${COMPONENT})
  FetchContent_Declare(Relight GIT_REPOSITORY ${FROM_GIT} GIT_TAG origin/HEAD)
  FetchContent_MakeAvailable(Relight)
else()
  find_package(Relight 0.1 REQUIRED COMPONENTS ${COMPONENT})
endif()

add_executable(user uses_${COMPONENT}.cpp)
target_link_libraries(user PRIVATE Relight::${COMPONENT})
