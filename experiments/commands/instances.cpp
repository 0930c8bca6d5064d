#include "lib/io/instances.hpp"

#include "experiments/cli/command.hpp"
#include "experiments/cli/common_flags.hpp"
#include "experiments/cli/study.hpp"
#include "lib/io/files.hpp"
#include "lib/report/instance_table.hpp"
#include "lib/studies/best_results.hpp"

namespace relight::cli {
namespace {

class InstancesCommand final : public Command {
 public:
  void declare(Options& options) override {
    options
        .argument("SET", set_, "relight1 (default), a part such as relight1:easy, or an instance")
        .required = false;
    options.value("-o,--output", "DIR", results_.folder,
                  "Write each best result there, as NAME.json; it holds the case too");
    output_.declare(options);
  }

  ExitStatus run() override {
    const Json records = instances_to_json(set_);
    if (!results_.folder.empty()) {
      results_.prepare();
      for (const Json& record : records.items()) {
        const std::string& name = record.at("name").string();
        write_file(results_.folder + '/' + name + ".json", best_result_to_json(name).dump());
      }
    }
    Json json = Json::object().add("format", "relight-instances").add("version", 1);
    output_.emit(instance_table(set_, records).substr(1),
                 [&] { return json.add("instances", records); });
    return kAnswer;
  }

 private:
  std::string set_{kInstanceSet};
  StudyFlags results_;
  OutputFlags output_;
};

}  // namespace

std::unique_ptr<Command> instances_command() { return std::make_unique<InstancesCommand>(); }

}  // namespace relight::cli
