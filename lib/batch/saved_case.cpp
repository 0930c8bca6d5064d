#include "lib/batch/saved_case.hpp"

#include <fmt/core.h>

#include <filesystem>

#include "lib/io/files.hpp"
#include "lib/io/sha256.hpp"
#include "relight/io.hpp"

namespace relight::batch {

SavedCase::SavedCase(const Network& network)
    : text(case_json(network)), file(fmt::format("cases/{:.16}.json", sha256(text))) {}

void SavedCase::save_in(const std::string& folder) const {
  const std::filesystem::path path = std::filesystem::path(folder) / file;
  std::error_code ignored;  // write_file says what is wrong.
  std::filesystem::create_directory(path.parent_path(), ignored);
  write_file(path, text);
}

}  // namespace relight::batch
