#include <fcntl.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <new>

#include "experiments/cli/command.hpp"
#include "relight/cli.hpp"
#include "relight/error.hpp"

namespace relight {
namespace {

// Else the next file opened would become standard output or error, and be written over.
void fill_closed_standard_streams() {
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (fcntl(stream, F_GETFD) < 0) open("/dev/null", O_RDONLY);
  }
}

}  // namespace

int run_cli(int argc, const char* const* argv, const Plugins& plugins) {
  std::signal(SIGXFSZ, SIG_IGN);  // A write past a size limit then fails, and is cleaned up.
  fill_closed_standard_streams();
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
