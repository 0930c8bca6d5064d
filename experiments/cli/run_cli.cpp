#include <csignal>
#include <cstdio>
#include <new>

#include "experiments/cli/command.hpp"
#include "relight/cli.hpp"
#include "relight/error.hpp"

namespace relight {

int run_cli(int argc, const char* const* argv, const Plugins& plugins) {
  std::signal(SIGXFSZ, SIG_IGN);  // A write past a size limit then fails, and is cleaned up.
  try {
    std::vector<cli::CommandEntry> commands = cli::all_commands();
    cli::Command* command = cli::parse_command_line(argc, argv, commands);
    if (command == nullptr) return cli::kAnswer;
    command->plugins = std::make_shared<Plugins>(plugins);
    return command->run();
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
