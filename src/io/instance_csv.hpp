// An instance in the native format, which reads back as the same jobs and precedences.
#pragma once

#include <string>

#include "io/input.hpp"

namespace flowlag {

/// A book's headings name the unit, since its dates and shifts need one.
[[nodiscard]] std::string instance_csv(const Input& input);

}  // namespace flowlag
