#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace relight::cli {

struct Option {
  std::string names;       // "-o,--output", or "CASE" for a positional argument.
  std::string value_name;  // "FILE"; empty for a flag.
  std::string help;
  std::function<void(const std::string&)> take;  // May throw an InputError.
  bool required = false;
  bool repeats = false;
};

// Each reads one value, or throws an InputError. No number on the command line is negative.
void parse_value(const std::string& text, std::string& value);
void parse_value(const std::string& text, double& value);
void parse_value(const std::string& text, int& value);
void parse_value(const std::string& text, std::uint64_t& value);

template <class T>
void parse_value(const std::string& text, std::optional<T>& value) {
  parse_value(text, value.emplace());
}

template <class T>
void parse_value(const std::string& text, std::vector<T>& values) {
  parse_value(text, values.emplace_back());
}

// What a command accepts, bound to its variables. This keeps CLI11, which is slow to compile, in
// parser.cpp alone. The Option that a call returns may be adjusted until the next call.
class Options {
 public:
  Option& add(Option option);

  // A required positional argument; into a vector, one or more.
  template <class T>
  Option& argument(const char* name, T& target, const std::string& help) {
    Option& option = value(name, "", target, help);
    option.required = true;
    return option;
  }

  // Into a vector, the option may be repeated.
  template <class T>
  Option& value(const char* names, const char* value_name, T& target, const std::string& help) {
    return add({.names = names,
                .value_name = value_name,
                .help = help,
                .take = [&target](const std::string& text) {
      parse_value(text, target); },
                .repeats = requires { target.emplace_back();
  }});
}  // namespace relight::cli

Option& flag(std::string names, bool& target, std::string help, bool value_if_given = true);

// A path to be written, which is checked before the work starts.
Option& output(std::string names, std::string& path, std::string help);

template <class T>
Option& choice(const char* names, T& target, const std::vector<std::pair<std::string, T>>& choices,
               std::string help) {
  std::vector<std::string> words;
  words.reserve(choices.size());
  for (const auto& entry : choices) words.push_back(entry.first);
  return word(names, words, std::move(help),
              [&target, choices](std::size_t i) { target = choices[i].second; });
}

const std::vector<Option>& all() const { return options_; }

private:
Option& word(std::string names, const std::vector<std::string>& words, std::string help,
             const std::function<void(std::size_t)>& pick);

std::vector<Option> options_;
}
;

}  // namespace relight::cli
