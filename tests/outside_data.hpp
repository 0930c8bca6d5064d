#pragma once

#include <cstdlib>
#include <filesystem>

namespace relight::testing {

// Other people's files, which the project may not ship: $RELIGHT_DATA, or a folder beside the
// checkout. A test that needs one skips, with a message, where it is missing.
inline std::filesystem::path outside_data(const std::filesystem::path& name) {
  const char* folder = std::getenv("RELIGHT_DATA");
  return std::filesystem::path(folder != nullptr ? folder : RELIGHT_SOURCE_DIR "/../shared/data") /
         name;
}

}  // namespace relight::testing
