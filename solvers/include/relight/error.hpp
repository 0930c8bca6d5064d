#pragma once

#include <stdexcept>

namespace relight {

// A file, option or plug-in of the user's cannot be used. The message names the place and the
// cause.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace relight
