#pragma once

#include <string>

#include "flowlag/schedule.hpp"
#include "io/input.hpp"

namespace flowlag {

/// A Gantt chart as SVG. A long schedule wraps into several strips, like lines of text.
/// `verdict` ends the title.
[[nodiscard]] std::string gantt_svg(const Input& input, const Solution& solution, std::string_view verdict);

}  // namespace flowlag
