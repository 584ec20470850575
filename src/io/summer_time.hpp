// Shifts go by the clock on the wall, so they stop recurring where the clocks are changed. They are
// then listed one by one, up to a time by which every schedule has ended.
#pragma once

#include "io/input.hpp"

namespace flowlag {

/// No order of the jobs ends later, if each is timed as early as it can be and none starts after
/// `from` for another reason. It allows for changes of the clocks.
[[nodiscard]] Time latest_end(const Instance& instance, Time from);

/// The rules with those closures, if the clocks are changed by the `latest_end`. The input has the
/// rules as they are. Throws InputError if a schedule could outlast what can be listed.
[[nodiscard]] std::optional<DecimalRules> rules_with_summer_time(const Input& input,
                                                                 DecimalRules rules,
                                                                 const Timeline& timeline,
                                                                 Time from);

}  // namespace flowlag
