// Schedules as CSV, in the input's units.
#pragma once

#include <string>

#include "flowlag/schedule.hpp"
#include "io/input.hpp"
#include "results/clock.hpp"
#include "results/settings.hpp"
#include "system/sink.hpp"

namespace flowlag {

void write_schedule_csv(const Sink& sink, const Input& input, const Result& result,
                        const Occasion& occasion);

/// Puts a byte order mark in front unless all is ASCII. Without one, Excel takes UTF-8 for the
/// local code page.
void write_for_spreadsheets(const Sink& sink, const Content& csv);

}  // namespace flowlag
