#pragma once

#include <memory>

#include "experiments/cli/options.hpp"

namespace relight {
struct Plugins;
}

namespace relight::cli {

enum ExitStatus { kAnswer = 0, kNoAnswer = 1, kBadInput = 2 };

// To add a command, write one in commands/ and list it in commands/all.cpp.
class Command {
 public:
  virtual ~Command() = default;
  // Binds options to members, which hold the user's values by the time of `run`.
  virtual void declare(Options& options) = 0;
  // Reports bad input by throwing an InputError.
  virtual ExitStatus run() = 0;

  std::shared_ptr<const Plugins> plugins;  // Set before `run`.
};

struct CommandEntry {
  const char* name;
  const char* summary;
  std::unique_ptr<Command> command;
};

std::vector<CommandEntry> all_commands();

// Fills in the chosen command's options and returns it; or prints the help or the version that was
// asked for, and returns null. Bad usage is an InputError.
Command* parse_command_line(int argc, const char* const* argv, std::vector<CommandEntry>& commands);

}  // namespace relight::cli
