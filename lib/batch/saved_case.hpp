#pragma once

#include <string>

#include "relight/network.hpp"

namespace relight::batch {

// A case as a folder of results keeps it: once, under its hash, since a copy in every line would be
// most of the journal.
struct SavedCase {
  explicit SavedCase(const Network& network);
  void save_in(const std::string& folder) const;

  std::string text;
  std::string file;  // From the folder; a line's `case_file`.
};

}  // namespace relight::batch
