#pragma once

#include <string>

#include "experiments/cli/options.hpp"
#include "lib/io/files.hpp"
#include "lib/report/html/report.hpp"
#include "relight/error.hpp"

namespace relight::cli {

// --report.
class ReportFlag {
 public:
  void declare(Options& options) {
    Option& option = options.output("--report", path_, "Write a page with tables and pictures");
    option.take = [take = option.take](const std::string& path) {
      if (path == "-") throw InputError("the page needs a file; standard output has the summary");
      take(path);
    };
  }

  bool is_wanted() const { return !path_.empty(); }

  void write(const auto& emit, const auto&... what) const {
    write_page(emit, [&] { return html::report(what...); });
  }

  // Writes page(), then calls `emit`. The page goes first, since a closed pipe ends the program; if
  // it fails, the answer still shows.
  void write_page(const auto& emit, const auto& page) const {
    try {
      if (is_wanted()) write_file(path_, page());
    } catch (const std::exception&) {
      emit();
      throw;
    }
    emit();
  }

 private:
  std::string path_;
};

}  // namespace relight::cli
