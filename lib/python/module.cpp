// Networks, plans, options and results cross as the JSON of their files, so that the readers'
// checks and defaults serve Python too.
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "lib/io/files.hpp"
#include "lib/io/formats.hpp"
#include "lib/io/generate_options.hpp"
#include "lib/io/read_options.hpp"
#include "lib/io/result_json.hpp"
#include "lib/network/text.hpp"
#include "lib/problems/run/settings.hpp"
#include "lib/python/binding.hpp"
#include "lib/report/comparison_output.hpp"
#include "lib/report/node_log.hpp"
#include "lib/report/tightness_output.hpp"
#include "lib/studies/best_results.hpp"
#include "lib/studies/verify.hpp"
#include "relight/reconfigure.hpp"

namespace relight::python {

Network network_of(const std::string& text, const std::optional<std::string>& scenario,
                   int format_version) {
  Network network = parse_network(text);
  validate(network);
  network.format_version = format_version;
  if (scenario) apply_scenario(Json::parse(*scenario), network);
  spread_faults(network);
  return network;
}

std::string text_for_python(const Network& network) {
  validate(network);
  Json json = case_to_json(network, kCaseVersion).add("format_version", network.format_version);
  return json.add("notes", notes_to_json(network)).dump();
}

namespace {

ReadOptions options_of(const std::string& text) {
  ReadOptions options;
  const Json json = Json::parse(text);
  Record record(json);
  read_options_from(record, options);
  record.finish();
  return options;
}

std::string read_case_text(const std::string& source, const std::string& options) {
  return text_for_python(read_case(source, options_of(options)));
}

std::string generate_text(const std::string& options) {
  return text_for_python(generate(generate_options_from(Json::parse(options))));
}

std::string instances_text(const std::string& name) { return instances_to_json(name).dump(); }

std::string best_result_text(const std::string& name) { return best_result_to_json(name).dump(); }

// A case is supplied by its path or name, as the JSON of a network, or not at all.
std::string verify_text(const std::string& result, bool is_path,
                        const std::optional<std::string>& source, bool source_is_path) {
  SuppliedCase supplied;
  if (source) {
    supplied = [&](Reading reading) {
      return source_is_path ? read_case(*source, {}, reading) : network_of(*source);
    };
  }
  return verification_to_json(is_path ? verify_file(result, supplied)
                                      : verify(result, "", supplied))
      .dump();
}

std::string read_tables_text(const std::string& lines, const std::optional<std::string>& loads,
                             const std::string& options) {
  const std::optional<Network> network = parse_branch_table(lines, loads, options_of(options));
  if (!network) refuse("no columns name the buses and the impedance of each line; give columns=");
  return text_for_python(*network);
}

std::string edit_case_text(const std::string& text, const std::optional<std::string>& scenario,
                           int format_version) {
  return text_for_python(network_of(text, scenario, format_version));
}

std::string case_file_text(const std::string& text, int format_version) {
  return case_json(network_of(text, {}, format_version));
}

std::string read_plan_text(const std::string& path, const std::string& case_text) {
  const Network network = network_of(case_text);
  return plan_to_json(read_plan(path, network), network).dump();
}

std::string flow_text(const std::string& case_text, const std::optional<std::string>& plan_text) {
  const Network network = network_of(case_text);
  const Plan plan =
      plan_text ? plan_from_json(Json::parse(*plan_text), network) : normal_plan(network);
  return flow_to_json(network, plan, flow(network, plan)).dump();
}

// The log may be null.
std::string run_study(const std::string& case_text, const std::string& settings,
                      const std::string& debug_plan, nb::handle own_plugins, NodeLog* log,
                      const std::function<Json(const Network&, const SolveOptions&)>& study) {
  return interruptibly([&](const ShouldStop& should_stop) {
    const Network network = network_of(case_text);
    const auto plugins = std::make_shared<Plugins>();
    add_plugins(own_plugins, *plugins);
    SolveOptions options{.plugins = plugins, .should_stop = should_stop};
    read_settings(Json::parse(settings), options);
    if (const Json plan = Json::parse(debug_plan); !plan.is_null())
      options.debug_plan = within("debug_plan", [&] { return plan_from_json(plan, network); });
    if (log != nullptr) log->record_from(options);
    return study(network, options).dump();
  });
}

template <auto Study, auto ToJson>
std::string study_text(const std::string& case_text, const std::string& settings,
                       const std::string& debug_plan, nb::handle plugins, NodeLog* log) {
  return run_study(case_text, settings, debug_plan, plugins, log,
                   [](const Network& network, const SolveOptions& options) {
                     return ToJson(network, Study(network, options));
                   });
}

std::string comparison_text(const std::vector<std::string>& formulations,
                            const std::string& case_text, const std::string& settings,
                            const std::string& debug_plan, nb::handle plugins, NodeLog* log) {
  return run_study(case_text, settings, debug_plan, plugins, log,
                   [&](const Network& network, const SolveOptions& options) {
                     return comparison_json(network,
                                            compare_formulations(network, formulations, options));
                   });
}

nb::list node_records(const NodeLog& log) {
  nb::list records;
  for (const auto& [search, nodes] : log.searches()) {
    for (const search::NodeRecord& node : nodes) {
      records.append(nb::make_tuple(search, node.id, node.parent, node.depth, node.bound,
                                    node.cutoff, node.iterations, node.children, node.outcome,
                                    node.split_by, node.split));
    }
  }
  return records;
}

template <typename... Arguments>
auto released(std::string (*function)(Arguments...)) {
  return [function](Arguments... arguments) {
    return interruptibly([&](const ShouldStop&) { return function(arguments...); });
  };
}

void bind_all(nb::module_& module) {
  const nb::exception<InputError> error(module, "InputError", PyExc_ValueError);
  error.attr("__module__") = "relight";
  error.attr("__doc__") = "A file, network, option or rule cannot be used. It says where and why.";
  module.attr("version") = std::string(version());

  module.def("builtin_cases", builtin_cases);
  module.def("read_case", released(read_case_text));
  module.def("generate", released(generate_text));
  module.def("instances", released(instances_text));
  module.def("best_result", released(best_result_text));
  module.def("verify", released(verify_text), nb::arg(), nb::arg(), nb::arg().none(), nb::arg());
  module.def("read_tables", released(read_tables_text), nb::arg(), nb::arg().none(), nb::arg());
  module.def("edit_case", released(edit_case_text), nb::arg(), nb::arg().none(),
             nb::arg() = kCaseVersion);
  module.def("case_file", released(case_file_text));
  module.def("read_plan", released(read_plan_text));
  module.def("flow", released(flow_text), nb::arg(), nb::arg().none());
  module.def("check_writable", check_writable);
  module.def("write_file",
             [](const std::string& path, const std::string& text) { write_file(path, text); });
  nb::class_<NodeLog>(module, "NodeLog")
      .def(nb::init())
      .def("csv", &NodeLog::csv)
      .def("records", node_records);
  const auto def_study = [&](const char* name, auto* study) {
    module.def(name, study, nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg().none());
  };
  def_study("solve", &study_text<solve, result_to_json>);
  def_study("reconfigure", &study_text<reconfigure, result_to_json>);
  def_study("tightness", &study_text<tightness, tightness_json>);
  module.def("compare_formulations", comparison_text, nb::arg(), nb::arg(), nb::arg(), nb::arg(),
             nb::arg(), nb::arg().none());
  bind_loan(module);
  bind_plugins(module);
  bind_conic(module);
  bind_compare(module);
  stop_work_at_exit();
}

}  // namespace
}  // namespace relight::python

NB_MODULE(_core, module) { relight::python::bind_all(module); }
