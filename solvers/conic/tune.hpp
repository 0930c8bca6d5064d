#pragma once
#include <cstdlib>
#define TUNE(name, value)                                                       \
  ([] {                                                                         \
    static const double tuned =                                                 \
        std::getenv("T_" #name) ? std::atof(std::getenv("T_" #name)) : (value); \
    return tuned;                                                               \
  }())
