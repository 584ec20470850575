#pragma once

#include <string>

#include "flowlag/schedule.hpp"
#include "io/input.hpp"
#include "io/sink.hpp"

namespace flowlag {

/// A Gantt chart as SVG. A long schedule wraps into several strips, like lines of text.
void write_gantt_svg(const Sink& sink, const Input& input, const Solution& solution, bool optimal);
[[nodiscard]] std::string gantt_svg(const Input& input, const Solution& solution, bool optimal);

}  // namespace flowlag
