// The private module flowlag._core, whose signatures are in flowlag/_core.pyi.
#pragma once

#include <atomic>

#include <nanobind/nanobind.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/function.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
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

[[nodiscard]] Names printable_all(Names lines);

void bind_pricing(nb::module_& module);
void bind_studies(nb::module_& module);

}  // namespace flowlag
