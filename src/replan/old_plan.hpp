// An earlier plan beside today's jobs: its times, and what has changed since.
#pragma once

#include <functional>

#include "results/occasion.hpp"
#include "results/plan.hpp"

namespace flowlag {

/// In the order of its times, which count in the input's unit from the input's time 0. If it has
/// no times, it is not `timed`. Throws InputError with its name.
[[nodiscard]] Plan rows_for(Plan plan, const Input& input);
/// In the order of its rows, which is how a user changes an order in a spreadsheet.
[[nodiscard]] Plan order_for(Plan plan, const Input& input);

/// A time that the plan writes as a number, in the input's unit from the input's time 0.
[[nodiscard]] Decimal time_today(Decimal time, const Settings& settings, const Input& input);

/// The jobs of the old plan that are `done` do not count as gone.
[[nodiscard]] Changes changes_since(const Plan& old, const Input& input, const Solution& solution,
                                    const std::vector<std::string>& done = {});

/// Which of the ranks lie outside a longest rising run of them.
[[nodiscard]] std::vector<bool> out_of_order(const std::vector<std::size_t>& ranks);

/// The job of each row, or -1.
[[nodiscard]] Sequence jobs_of(const Plan& plan, const Instance& instance);

}  // namespace flowlag
