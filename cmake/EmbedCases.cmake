# Compiles the case files of a folder into a target, as builtin_case_files().
function(relight_embed_cases target folder)
  file(GLOB files CONFIGURE_DEPENDS ${folder}/*.json)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${files})
  set(entries "")
  foreach(file IN LISTS files)
    cmake_path(GET file STEM name)
    file(READ ${file} text)
    string(APPEND entries "{\"${name}\", R\"json(${text})json\"},\n")
  endforeach()
  file(CONFIGURE OUTPUT builtin_cases.cpp @ONLY CONTENT [[
#include "lib/io/formats.hpp"

constexpr relight::BuiltinCase kCases[] = {@entries@};

std::span<const relight::BuiltinCase> relight::builtin_case_files() { return kCases; }
]])
  target_sources(${target} PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/builtin_cases.cpp)
endfunction()
