# CHOLMOD and AMD, as the target Relight::SuiteSparse. SuiteSparse 5 has no CMake files of its own.
find_path(RELIGHT_SUITESPARSE_INCLUDE_DIR cholmod.h PATH_SUFFIXES suitesparse)
find_library(RELIGHT_CHOLMOD_LIBRARY cholmod)
find_library(RELIGHT_AMD_LIBRARY amd)

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(RelightSuiteSparse
  REQUIRED_VARS RELIGHT_CHOLMOD_LIBRARY RELIGHT_AMD_LIBRARY RELIGHT_SUITESPARSE_INCLUDE_DIR
  REASON_FAILURE_MESSAGE "On Debian, install libsuitesparse-dev.")

if(RelightSuiteSparse_FOUND AND NOT TARGET Relight::SuiteSparse)
  add_library(Relight::SuiteSparse INTERFACE IMPORTED)
  set_target_properties(Relight::SuiteSparse PROPERTIES
                        INTERFACE_INCLUDE_DIRECTORIES ${RELIGHT_SUITESPARSE_INCLUDE_DIR}
                        INTERFACE_LINK_LIBRARIES "${RELIGHT_CHOLMOD_LIBRARY};${RELIGHT_AMD_LIBRARY}")
endif()
