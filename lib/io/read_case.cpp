#include <algorithm>
#include <filesystem>

#include "lib/io/files.hpp"
#include "lib/io/formats.hpp"
#include "lib/io/text.hpp"

namespace relight {
namespace {

// A file wins over a built-in case of the same name; a folder does not.
std::string case_text(const std::string& path_or_name) {
  std::error_code ignored;
  const std::filesystem::file_status status = std::filesystem::status(path_or_name, ignored);
  if (exists(status) && !is_directory(status)) return read_text(path_or_name);
  std::vector<std::string_view> names;
  for (const BuiltinCase& builtin : builtin_case_files()) {
    if (builtin.name == path_or_name) return std::string(builtin.text);
    names.push_back(builtin.name);
  }
  if (status.type() != std::filesystem::file_type::not_found) return read_text(path_or_name);
  refuse("no such file or built-in case{}", suggestion(path_or_name, names));
}

}  // namespace

Network parse_network(std::string_view text, const ReadOptions&) {
  return case_from_json(Json::parse(text));
}

Network read_case(const std::string& path_or_name, const ReadOptions& options) {
  Network network = within(path_or_name, [&] {
    Network read = parse_network(case_text(path_or_name), options);
    if (read.name.empty())
      read.name = printable(std::filesystem::path(path_or_name).stem().string());
    validate(read);
    return read;
  });
  if (!options.scenario.empty()) {
    within(options.scenario, [&] {
      apply_scenario(Json::parse(read_text(options.scenario)), network);
      validate(network);
    });
  }
  for (const std::string& id : options.faults) {
    within(path_or_name, [&] { add_fault(network, id); });
  }
  return network;
}

std::vector<std::string> builtin_cases() {
  std::vector<std::string> names;
  for (const BuiltinCase& builtin : builtin_case_files()) names.emplace_back(builtin.name);
  return names;
}

void add_fault(Network& network, std::string_view id) {
  const auto branch = std::ranges::find(network.branches, id, &Branch::id);
  if (branch != network.branches.end()) {
    branch->faulted = true;
  } else if (std::erase_if(network.substations, [&](const auto& s) { return s.id == id; }) == 0) {
    refuse("cannot fault {}: no branch or substation has that id", in_quotes(id));
  }
}

}  // namespace relight
