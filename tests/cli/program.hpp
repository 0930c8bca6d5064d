#pragma once

#include <sys/wait.h>

#include <cstdlib>

#include "tests/io/support.hpp"

namespace relight::testing {

struct Outcome {
  int status = 0;
  std::string out;
  std::string err;

  Json json() const { return Json::parse(out); }
};

// Runs the built program as a user would, in a folder of its own.
class Program : public ::testing::Test {
 protected:
  // `before` is put ahead of the program in the shell command.
  Outcome relight(const std::string& arguments, const std::string& before = "") const {
    return shell(before + " '" RELIGHT_PROGRAM "' " + arguments);
  }

  Outcome shell(const std::string& line) const {
    const std::string command = "cd '" + folder / "" + "' && (" + line + ") >.out 2>.err";
    const int status = std::system(command.c_str());  // NOLINT(bugprone-command-processor)
    return {WEXITSTATUS(status), read_text(folder / ".out"), read_text(folder / ".err")};
  }

  ScratchFolder folder;
};

}  // namespace relight::testing
