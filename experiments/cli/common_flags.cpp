#include "experiments/cli/common_flags.hpp"

#include <cstdio>

#include "lib/io/files.hpp"
#include "lib/io/formats.hpp"
#include "lib/network/text.hpp"

namespace relight::cli {
namespace {

void declare_table_flags(Options& options, ReadOptions& read_options) {
  options.value("--base-kv", "KV", read_options.base_kv, "The voltage of a CSV branch table");
  options.value("--base-mva", "MVA", read_options.base_mva, "The base of its columns in per unit");
  options.value("--loads", "FILE", read_options.loads, "Its loads, in a table of their own");
  options
      .value("--columns", "A,B,...", read_options.columns,
             "Name its columns: from_bus,to_bus,r_ohm,x_ohm,skip and so on")
      .repeats = false;
  options
      .value("--load-columns", "A,B,...", read_options.load_columns,
             "Name those of the loads: bus,p_kw,q_kvar and so on")
      .repeats = false;
  options.value("--source", "BUS", read_options.source_buses,
                "Its substation's bus (repeats; default: the bus that nothing feeds)");
}

}  // namespace

void declare_reading_flags(Options& options, ReadOptions& read_options) {
  declare_table_flags(options, read_options);
  options.value("--scenario", "FILE", read_options.scenario,
                "Lay faults, generators, SOPs, priorities or limits over the network");
  options.value("--fault", "ID", read_options.faults,
                "Fault a branch or lose a substation (repeats)");
  options.value("--fault-bus", "ID", read_options.faulted_buses,
                "Fault a bus, and so all that no switch separates from it (repeats)");
  options.choice(
      "--topology", read_options.topology,
      {{"free", TopologyRule::kFree}, {"whole", TopologyRule::kWhole}},
      "Allow microgrids and dark buses, or energise each part whole (default: the case's rule)");
}

void show_notes(const Network& network) {
  for (const std::string& note : network.notes) {
    const std::string line = printable(network.name) + ": " + printable(note, note.size());
    std::fprintf(stderr, "Note on %s.\n", line.c_str());
  }
}

Network CaseFlags::read() const {
  Network network = read_case(source, read_options);
  show_notes(network);
  return network;
}

bool CaseFlags::changes_case() const {
  return read_options.base_kv || !read_options.scenario.empty() || !read_options.faults.empty() ||
         !read_options.faulted_buses.empty() || has_table_options(read_options);
}

void CaseFlags::declare(Options& options, bool case_is_required) {
  options
      .argument("CASE", source,
                "A case, result, MATPOWER, pandapower or CSV file, or a name of `relight list`")
      .required = case_is_required;
  declare_reading_flags(options, read_options);
}

void OutputFlags::declare(Options& options) {
  options.output("--json", json_path, "Write the result as JSON; - is standard output");
  options.flag("-q,--quiet", quiet, "Show no progress, and with --json no report");
}

void OutputFlags::emit(std::string_view report, const std::function<Json()>& make_json) const {
  const bool json_only = json_path == "-" || json_path == "/dev/stdout" || quiet;
  if (json_path.empty()) return write_file("-", report);
  // The file goes first, since a closed pipe ends the program; if it fails, the answer still shows.
  try {
    write_file(json_path, make_json().dump());
  } catch (const std::exception&) {
    if (!json_only) write_file("-", report);
    throw;
  }
  if (!json_only) write_file("-", report);
}

}  // namespace relight::cli
