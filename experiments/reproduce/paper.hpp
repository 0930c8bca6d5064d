#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "lib/io/json.hpp"

// The published figures, from paper.json. They are only ever shown: no solve reads them.
namespace relight::reproduce {

std::string_view paper_file();  // The build embeds it.
const Json& paper();

// A member that the paper may not give.
std::optional<double> printed(const Json& record, std::string_view key);

// The record of a built-in case, among a system's cases or else its scenarios.
const Json& paper_case(std::string_view name);

// For one of the keys of a system's "where": the caption "Table II. …" and the name "table-ii-…".
std::string caption(const Json& system, std::string_view key, std::string_view text);
std::string file_name(const Json& system, std::string_view key, std::string_view detail = "");

}  // namespace relight::reproduce
