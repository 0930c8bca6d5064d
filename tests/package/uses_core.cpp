#include <iostream>

#include "relight/io.hpp"
#include "relight/solve.hpp"

int main() {
  const relight::Network network = relight::read_case("ieee33-case4");
  std::cout << relight::result_json(network, relight::solve(network));
}
