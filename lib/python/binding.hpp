#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>

#include <atomic>
#include <chrono>
#include <functional>
#include <future>
#include <memory>
#include <vector>

#include "relight/search/plugins.hpp"

// What the files of the module relight._core share.
namespace relight::python {

namespace nb = nanobind;

void bind_conic(nb::module_& module);
void bind_node(nb::module_& module);

// A rule whose `choose` is that of the Python object that `factory()` gives.
std::unique_ptr<search::BranchingRule> make_rule(nb::handle factory);

template <typename T>
nb::object to_numpy(const std::vector<T>& values) {
  static constexpr T kNothing{};  // An empty vector may have no address.
  const T* data = values.empty() ? &kNothing : values.data();
  return nb::ndarray<nb::numpy, T, nb::ndim<1>>(const_cast<T*>(data), {values.size()})
      .cast(nb::rv_policy::copy);
}

// Calls `work(should_stop)` without the GIL. Python sees signals only on its main thread, so the
// work goes to another, while this one waits and looks for them.
template <typename Work>
auto interruptibly(const Work& work) {
  std::atomic<bool> stop = false;
  const std::function<bool()> should_stop = [&] { return stop.load(); };
  auto answer = std::async(std::launch::async, [&] { return work(should_stop); });
  const auto ends_soon = [&] {
    const nb::gil_scoped_release release;
    return answer.wait_for(std::chrono::milliseconds(30)) == std::future_status::ready;
  };
  while (!ends_soon()) {
    if (!stop) stop = PyErr_CheckSignals() != 0;
  }
  if (stop) throw nb::python_error();
  return answer.get();
}

}  // namespace relight::python
