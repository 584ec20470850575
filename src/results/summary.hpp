// A result in a few lines, for people.
#pragma once

#include "results/planned.hpp"
#include "system/sink.hpp"

namespace flowlag {

/// Lines with the file, and what kind of instance it is.
[[nodiscard]] std::string heading(const std::string& file, const Input& input);

/// That heading, and the plan.
void write_summary(const Sink& sink, const std::string& file, const Planned& planned);

}  // namespace flowlag
