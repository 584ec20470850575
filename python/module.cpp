// The module itself: its errors and its threads.
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <tbb/global_control.h>

#include "bindings.hpp"
#include "io/escape.hpp"
#include "io/mentions.hpp"
#include "results/result_json.hpp"

namespace flowlag {
namespace {

void raise_value_error(Names lines) {
  PyErr_SetString(PyExc_ValueError,
                  fmt::to_string(fmt::join(for_python(std::move(lines)), "\n")).c_str());
}

void translate(const std::exception_ptr& thrown, void* /*payload*/) {
  try {
    std::rethrow_exception(thrown);
  } catch (const InputError& error) {
    Names lines = error.problems();
    if (!error.answer().empty())
      lines.push_back("These keywords take the likeliest reading: " + mention(error.answer()));
    raise_value_error(std::move(lines));
  } catch (const std::invalid_argument& error) {
    raise_value_error({error.what()});
  } catch (const std::system_error& error) {
    PyErr_SetObject(PyExc_OSError,
                    nb::make_tuple(error.code().value(), printable(error.what())).ptr());
  }
}

// False if any other thread still has a hold on TBB.
bool retire_threads() {
  tbb::task_scheduler_handle handle{tbb::attach{}};
  return tbb::finalize(handle, std::nothrow);
}

// For good, so that a solve has one thread and says so.
void forgo_threads() {
  static const tbb::global_control alone(tbb::global_control::max_allowed_parallelism, 1);
}

}  // namespace

Names for_python(Names messages) {
  for (std::string& message : messages) message = printable(in_keywords(message));
  return messages;
}

}  // namespace flowlag

NB_MODULE(_core, module) {
  // Lets a solve have more threads than there are cores, if it asks for them.
  static const tbb::global_control most_threads(tbb::global_control::max_allowed_parallelism, 256);
  nanobind::set_leak_warnings(false);
  nanobind::register_exception_translator(flowlag::translate);
  module.attr("version") = flowlag::version();
  module.def("retire_threads", &flowlag::retire_threads);
  module.def("forgo_threads", &flowlag::forgo_threads);
  flowlag::bind_options(module);
  flowlag::bind_reading(module);
  flowlag::bind_solving(module);
  flowlag::bind_plans(module);
  flowlag::bind_pricing(module);
  flowlag::bind_studies(module);
}
