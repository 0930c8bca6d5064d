# Finds a package, unless the project that takes Relight in has brought its own.
macro(relight_require package target)
  if(NOT TARGET ${target})
    find_package(${package} REQUIRED)
  endif()
endmacro()

# Larger units share the work on headers and templates, which is most of a build. So file-local names
# must differ within a library.
function(relight_unite target)
  if(RELIGHT_UNIT STREQUAL "FILE")
    return()
  endif()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  if(RELIGHT_UNIT STREQUAL "LIBRARY")
    return()
  endif()
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP in_${group})
  endforeach()
endfunction()

# Folders that only parse flags, call others or write reports gain nothing from -O3, which takes far
# longer to compile.
function(relight_optimise_lightly target)
  foreach(group IN LISTS ARGN)
    set_source_files_properties(
      ${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/${target}.dir/Unity/unity_in_${group}_cxx.cxx
      PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>)
  endforeach()
endfunction()

# Gives a target the project's warnings and sanitizers, and access to its private headers.
function(relight_configure target)
  relight_unite(${target})
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -fno-math-errno
                         -Wno-missing-field-initializers $<$<BOOL:${RELIGHT_WERROR}>:-Werror>)
  if(RELIGHT_SANITIZE)
    target_compile_options(${target} PRIVATE -fsanitize=${RELIGHT_SANITIZE}
                           -fno-sanitize-recover=all -fno-omit-frame-pointer)
    target_link_options(${target} PUBLIC -fsanitize=${RELIGHT_SANITIZE})
  endif()
  # A project that takes Relight in builds only what it uses.
  if(NOT PROJECT_IS_TOP_LEVEL AND NOT RELIGHT_INSTALL)
    set_target_properties(${target} PROPERTIES EXCLUDE_FROM_ALL ON)
  endif()
endfunction()

# The library Relight::<name>, from the sources in the given folders. Its public headers are the
# ones under include/ beside the calling CMakeLists.txt.
function(relight_library name)
  list(TRANSFORM ARGN APPEND /*.cpp OUTPUT_VARIABLE patterns)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${patterns})
  add_library(relight_${name} STATIC ${sources})
  add_library(Relight::${name} ALIAS relight_${name})
  set_target_properties(relight_${name} PROPERTIES POSITION_INDEPENDENT_CODE ON EXPORT_NAME ${name}
                        DEBUG_POSTFIX d VISIBILITY_INLINES_HIDDEN ON CXX_VISIBILITY_PRESET hidden)
  target_compile_features(relight_${name} PUBLIC cxx_std_20)
  target_include_directories(relight_${name}
                             PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
  relight_configure(relight_${name})
endfunction()
