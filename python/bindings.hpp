// The private module flowlag._core, whose signatures are in flowlag/_core.pyi. Times cross as
// decimal text and results as JSON, so that Python gets exactly what the program prints.
#pragma once

#include <atomic>

#include <nanobind/nanobind.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/function.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/shared_ptr.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

namespace flowlag {

namespace nb = nanobind;
using Names = std::vector<std::string>;
using Unlocked = nb::call_guard<nb::gil_scoped_release>;

struct CancelFlag {
  std::atomic<bool> raised = false;
};

/// Paths cross as bytes, since they need not be UTF-8.
inline std::string text_of(const nb::bytes& bytes) {
  return {bytes.c_str(), bytes.size()};
}

/// Messages as Python shows them: printable, and with options as keywords.
[[nodiscard]] Names for_python(Names messages);

void bind_options(nb::module_& module);
void bind_reading(nb::module_& module);
void bind_solving(nb::module_& module);
void bind_plans(nb::module_& module);
void bind_pricing(nb::module_& module);
void bind_studies(nb::module_& module);

}  // namespace flowlag
