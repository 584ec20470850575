// From jobs with their times to an input, with whatever order book the options ask for.
#pragma once

#include "io/jobs/book_cells.hpp"
#include "io/jobs/times.hpp"

namespace flowlag {

/// Throws InputError for a flag of the book whose value fits no jobs.
void check_book_flags(const ReadOptions& options);

/// The jobs must hold the release dates, due dates and deadlines that are numbers already.
/// `warnings` and `faults` are those of the steps before. Throws std::invalid_argument.
[[nodiscard]] Input read_book(std::vector<DecimalJob> jobs, LagKind lags,
                              const BookColumns& columns, TimesRead times, char mark,
                              ReadOptions options, Warnings warnings, Faults faults);

/// For each of "weight", "release", "due", "deadline" and "after" that is given, a text for each
/// job, as in a cell: empty for none, a number, a duration such as "90 min", a date, or names.
using BookTexts = std::map<std::string, std::vector<std::string>>;

/// For jobs that are in memory, with the options `lags`, `unit`, `ready`, `clock` and `book`. The
/// jobs' own weights and dates hold where no texts are given.  Throws std::invalid_argument.
[[nodiscard]] Input input_of(std::vector<DecimalJob> jobs, const BookTexts& texts,
                             const ReadOptions& options, TimesRead times);

}  // namespace flowlag
