#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "experiments/cli/options.hpp"
#include "lib/io/json.hpp"
#include "relight/io.hpp"

namespace relight::cli {

// The flags of a table, --scenario, --fault, --fault-bus and --topology.
void declare_reading_flags(Options& options, ReadOptions& read_options);

// Lists on standard error what the reader ignored or assumed. Not even --quiet hides that, for it
// bears on what the results mean.
void show_notes(const Network& network);

// CASE, and the reading flags.
struct CaseFlags {
  void declare(Options& options, bool case_is_required = true);
  Network read() const;
  // Whether any flag is given but --topology.
  bool changes_case() const;

  std::string source;
  ReadOptions read_options;
};

// --json and --quiet.
struct OutputFlags {
  void declare(Options& options);
  // Prints the report and writes the JSON, as far as the flags ask for each. The JSON is made only
  // then: a result holds its case, and so on a large network costs more than a flow.
  void emit(std::string_view report, const std::function<Json()>& make_json) const;

  std::string json_path;
  bool quiet = false;
};

}  // namespace relight::cli
