#include <csignal>
#include <cstdio>
#include <new>

#include "experiments/cli/command.hpp"
#include "relight/cli.hpp"
#include "relight/error.hpp"

namespace relight {

int run_cli(int argc, const char* const* argv) {
  std::signal(SIGXFSZ, SIG_IGN);  // A write past a size limit then fails, and is cleaned up.
  try {
    std::vector<cli::CommandEntry> commands = cli::all_commands();
    cli::Command* command = cli::parse_command_line(argc, argv, commands);
    return command != nullptr ? command->run() : cli::kAnswer;
  } catch (const InputError& error) {
    std::fprintf(stderr, "relight: %s\n", error.what());
    return cli::kBadInput;
  } catch (const std::bad_alloc&) {
    std::fputs("relight: out of memory\n", stderr);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "relight: internal error: %s\n", error.what());
  }
  return cli::kNoAnswer;
}

}  // namespace relight
