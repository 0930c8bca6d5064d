#include "experiments/cli/command.hpp"
#include "lib/report/terminal_table.hpp"
#include "relight/io.hpp"

namespace relight::cli {
namespace {

std::string case_section() {
  TerminalTable table({"", ">buses", ">branches", ">generators", ">SOPs"});
  for (const std::string& name : builtin_cases()) {
    const Network network = read_case(name);
    table.add({name, std::to_string(network.buses.size()), std::to_string(network.branches.size()),
               std::to_string(network.generators.size()), std::to_string(network.sops.size())});
  }
  return table.section("Built-in cases") +
         "  Networks by Baran & Wu (1989) and Su & Lee (2003); cases after Zhang et al. (2024).\n";
}

class ListCommand final : public Command {
 public:
  void declare(Options&) override {}

  ExitStatus run() override {
    write_file("-", case_section().substr(1));
    return kAnswer;
  }
};

}  // namespace

std::unique_ptr<Command> list_command() { return std::make_unique<ListCommand>(); }

}  // namespace relight::cli
