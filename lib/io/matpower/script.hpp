#pragma once

#include <string_view>

#include "lib/io/matpower/expression.hpp"

namespace relight::matpower {

// Runs a case file's assignments and gives the case's fields: "bus", "baseMVA" and so on. Any other
// statement is an InputError with its line.
Variables run_script(std::string_view source);

}  // namespace relight::matpower
