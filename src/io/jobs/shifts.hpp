// --shifts "Mon-Fri 06:00-22:00", as the minutes of the week in which each machine is open.
#pragma once

#include <array>
#include <bitset>

#include "io/read_options.hpp"

namespace flowlag {

inline constexpr int minutes_per_day = 24 * 60;
inline constexpr int minutes_per_week = 7 * minutes_per_day;

/// From Monday 00:00, by the clock on the wall.
using Week = std::bitset<minutes_per_week>;

/// None for a machine without shifts. Throws InputError, naming the flag, also for hours that can
/// be meant in two ways and for an entry that adds nothing.
[[nodiscard]] std::array<Week, 2> open_minutes(const ReadOptions& options);

/// "shifts" for both machines, else such as "shifts1".
[[nodiscard]] std::string flag_for_machine(std::string_view name, std::size_t machine);

}  // namespace flowlag
