// Any bytes are refused with an InputError, or give a network that converts and reads back the
// same. The format is told by the content, so the seeds lead into every network reader.
#include <cstdint>
#include <cstdlib>

#include "lib/io/files.hpp"
#include "lib/io/formats.hpp"
#include "relight/error.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace relight;
  Network network;
  try {
    network = parse_network(decode_text({data, data + size}), {.base_kv = 20});
    validate(network);
  } catch (const InputError&) {
    return 0;
  }
  if (parse_network(case_json(network)) != network) std::abort();
  return 0;
}
