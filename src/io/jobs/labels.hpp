// Telling cells that label jobs or machines from cells that hold times.
#pragma once

#include <string_view>
#include <vector>

#include "io/jobs/columns.hpp"

namespace flowlag {

using Labels = std::vector<std::string_view>;

/// A job may be called #12 or #A, so a comment's mark stands alone or its row has no times.
[[nodiscard]] bool is_comment(const Row& row);

/// The cells of a column, in the rows that have two numbers or more.
[[nodiscard]] Labels labels_down(Rows rows, std::size_t column);
/// The cells of a row that are not empty, after the first `skipped` of them.
[[nodiscard]] Labels labels_across(const Row& row, std::size_t skipped = 0);

/// Whether these are the numbers first, first + 1, …
[[nodiscard]] bool count_from(const Labels& labels, int first);
/// Whether they count from 0 or 1, also as J1, J2, … or A, B, …
[[nodiscard]] bool count_up(const Labels& labels);

/// Also false if one is empty.
[[nodiscard]] bool are_distinct(const Labels& labels);
[[nodiscard]] bool are_whole_numbers(const Labels& labels);

/// Whether numbers are too orderly for times: 1 to n in any order, rising, or all of one length
/// and longer than the other numbers in their rows.
[[nodiscard]] bool holds_job_numbers(Rows rows, std::size_t column);

}  // namespace flowlag
