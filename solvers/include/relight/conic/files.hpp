#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "relight/conic/problem.hpp"

namespace relight::conic {

// A problem as a file holds it.
struct Model {
  // Always a minimisation. If `maximise` is set, the file's objective is the negative of this one.
  Problem problem;
  bool maximise = false;
  // For LP files, one a variable or none. They are made legal and unique as they are written.
  std::vector<std::string> names;
};

// Conic Benchmark Format, plain or gzipped. Throws InputError, naming the source and the line.
Model read_cbf(const std::filesystem::path& path);
Model parse_cbf(std::string_view bytes, std::string_view source);

// Implied bounds go into comments, which parse_cbf reads back and other programs skip.
std::string to_cbf(const Model& model);
// CPLEX LP format, with each cone as a quadratic constraint.
std::string to_lp(const Model& model);

}  // namespace relight::conic
