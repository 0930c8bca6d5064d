#include <atomic>
#include <chrono>
#include <future>
#include <optional>
#include <thread>

#include "lib/python/binding.hpp"

namespace relight::python {
namespace {

constexpr std::chrono::milliseconds kBetweenLooks{30};

// The GIL guards these two.
int calls_running = 0;
std::optional<std::thread::id> exiting_thread;

// If so, the reason is Python's pending exception. SystemExit ends a thread quietly.
bool must_stop() {
  if (!exiting_thread || exiting_thread == std::this_thread::get_id())
    return PyErr_CheckSignals() != 0;
  PyErr_SetNone(PyExc_SystemExit);
  return true;
}

}  // namespace

// Python sees signals only on its main thread, so the work goes to another while this one looks
// out.
void run_released(const std::function<void(const ShouldStop&)>& work) {
  if (must_stop()) throw nb::python_error();
  std::atomic<bool> stop = false;
  auto done = std::async(std::launch::async, [&] {
    // This keeps the thread's Python state, which each call of a plug-in would otherwise make anew.
    const nb::gil_scoped_acquire state;
    const nb::gil_scoped_release release;
    work([&] { return stop.load(); });
  });
  const auto ends_soon = [&] {
    const nb::gil_scoped_release release;
    return done.wait_for(kBetweenLooks) == std::future_status::ready;
  };
  ++calls_running;
  while (!ends_soon()) stop = stop || must_stop();
  --calls_running;
  if (stop) throw nb::python_error();
  done.get();
}

// A daemon thread that takes the GIL back during finalisation is killed where it stands, which
// aborts the process if that is in C++.
void stop_work_at_exit() {
  nb::module_::import_("atexit").attr("register")(nb::cpp_function([] {
    exiting_thread = std::this_thread::get_id();
    while (calls_running > 0) {
      const nb::gil_scoped_release release;
      std::this_thread::sleep_for(kBetweenLooks);
    }
  }));
}

}  // namespace relight::python
