#pragma once

#include <string>

#include "experiments/cli/options.hpp"
#include "lib/report/html/report.hpp"
#include "relight/error.hpp"
#include "relight/io.hpp"

namespace relight::cli {

// --report.
class ReportFlag {
 public:
  void declare(Options& options) {
    Option& option = options.output("--report", path_, "Write a page with the diagram and charts");
    option.take = [take = option.take](const std::string& path) {
      if (path == "-") throw InputError("the page needs a file; standard output has the summary");
      take(path);
    };
  }

  // Takes the arguments of html::report.
  void write(const auto&... what) const {
    if (!path_.empty()) write_file(path_, html::report(what...));
  }

 private:
  std::string path_;
};

}  // namespace relight::cli
