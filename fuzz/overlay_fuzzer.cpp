// The files that are read against a network: plans and scenarios.
#include <cstdint>
#include <cstdlib>

#include "lib/io/files.hpp"
#include "lib/io/formats.hpp"
#include "relight/error.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace relight;
  static const Network kCase = read_case("ieee33-case4");
  try {
    const Json json = Json::parse(decode_text({data, data + size}));
    if (json.find("closed") != nullptr || json.find("plan") != nullptr) {
      if (plan_from_json(json, kCase).closed.size() != kCase.branches.size()) std::abort();
    } else {
      Network network = kCase;
      apply_scenario(json, network);
      validate(network);
    }
  } catch (const InputError&) {
    return 0;
  }
  return 0;
}
