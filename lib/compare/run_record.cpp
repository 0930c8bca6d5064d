#include "lib/compare/run_record.hpp"

#include "lib/network/text.hpp"
#include "lib/problems/run/run.hpp"

namespace relight::compare {
namespace {

std::string main_search_of(const std::string& method) {
  return method == "tsifo" ? "stage1" : method;
}

std::optional<double> number_or_null(const Json& value) {
  return value.is_null() ? std::nullopt : std::optional(value.number());
}

// A count or a time, which has a logarithm and fits an integer.
double amount_in(const Json& record, const char* key) {
  const double amount = record.at(key).number();
  if (amount < 0 || amount > 1e18) refuse("{} cannot be {}", key, amount);
  return amount;
}

Stage stage_from(const Json& record) {
  const auto count = [&](const char* key) {
    return static_cast<std::int64_t>(amount_in(record, key));
  };
  return {.name = record.at("name").string(),
          .objective = number_or_null(record.at("objective")),
          .bound = number_or_null(record.at("bound")),
          .gap = number_or_null(record.at("gap")),
          .nodes = count("nodes"),
          .seconds = amount_in(record, "seconds"),
          .ending = record.at("ending").string(),
          .work = count("work"),
          .probes = count("probes")};
}

}  // namespace

Json measure_run(const Network& trial, SolveOptions options, const CaseWords& input) {
  SearchTrace trace;
  options.on_progress = [&](const Progress& now) { trace.note(now); };
  const Result result = solve(trial, options);
  Json line = brief_result_to_json(trial, result, input);
  Json deficits = Json::array();
  for (const auto [seconds, objective] :
       trace.deficits(main_search_of(line.at("options").at("method").string()))) {
    deficits.push(Json::array().push(seconds).push(objective));
  }
  line.add("primal_dual_integral", trace.primal_dual_integral(result.stages));
  return std::move(line).add("deficits", std::move(deficits));
}

RunRecord read_run(const Json& line) {
  RunRecord run{.release = line.at("relight_version").string()};
  if (const Json* error = line.find("error")) {
    run.error = error->string();
    run.search.ending = "failed";
    return run;
  }
  for (const Json& warning : line.at("warnings").items()) run.warnings.push_back(warning.string());
  run.plan_objective = number_or_null(line.at("objective"));
  run.exact_bound = number_or_null(line.at("bound"));
  run.total_seconds = amount_in(line, "seconds");
  run.primal_dual_integral = amount_in(line, "primal_dual_integral");
  for (const Json& pair : line.at("deficits").items()) {
    if (pair.items().size() != 2) refuse("a deficit is not a pair of numbers");
    run.deficits.push_back({pair.items()[0].number(), pair.items()[1].number()});
  }

  // A network with no source has nothing to search.
  run.search.ending = "no search";
  const std::string& status = line.at("status").string();
  run.solved = status == "optimal" || status == "infeasible";
  const std::string main_search = main_search_of(line.at("options").at("method").string());
  bool stage2_is_open = false;
  for (const Json& record : line.at("stages").items()) {
    const Stage stage = stage_from(record);
    run.total_nodes += static_cast<double>(stage.nodes + stage.probes);
    run.total_work += static_cast<double>(stage.work);
    if (stage.name == "stage2") stage2_is_open = !is_closed(stage);
    if (stage.name == main_search) run.search = stage;
  }
  // The status of `global` says more than its stage: it covers every part, and withdrawn proofs.
  if (run.search.name == main_search && main_search != "global")
    run.solved = is_closed(run.search) && !stage2_is_open;
  return run;
}

std::string_view cause_of(std::string_view error) {
  error = error.substr(0, error.find_last_not_of('\n') + 1);
  return error.substr(error.rfind('\n') + 1);
}

}  // namespace relight::compare
