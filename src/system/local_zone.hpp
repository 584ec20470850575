#pragma once

#include <string>

namespace flowlag {

/// The name of the system's time zone, or of that in this file. Empty if it is unknown.
[[nodiscard]] std::string zone_of_system(const std::string& file);

}  // namespace flowlag
