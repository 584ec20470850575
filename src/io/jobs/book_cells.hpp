// The cells of an order book, and its weights.
#pragma once

#include <functional>
#include <map>

#include "io/input.hpp"
#include "io/jobs/columns.hpp"
#include "io/jobs/timeline.hpp"

namespace flowlag {

struct BookColumn {
  Field field = weight_field;
  std::string name;  ///< for messages
  std::function<Cell(std::size_t job)> cell;
  std::function<std::size_t(std::size_t job)> line;
  /// What its plain numbers are: a word of `date_forms`, or "digits" for such as 20260302.
  std::string_view numbers = "durations";
  bool times_of_day = false;  ///< whether its 09:15 is one
};
/// A column that is no field, but may hold the jobs' numbers or show the order of day and month,
/// has `job_field`.
using BookColumns = std::vector<BookColumn>;

/// As an empty cell, "-" and "n/a" do.
[[nodiscard]] bool says_none(std::string_view text);

/// The cause of a fault that the visitor throws goes on from "line 4: job 3: due ".
void for_each_cell(const BookColumn& column, const std::vector<DecimalJob>& jobs, Faults& faults,
                   const std::function<void(std::size_t job, const Cell&)>& visit);

/// From the text of --weights, such as 1=10,2=3 or rush=5,normal=1.
[[nodiscard]] std::map<std::string, Decimal> parse_weights(std::string_view text);

void read_weights(const BookColumns& columns, std::string_view weights, char mark,
                  std::vector<DecimalJob>& jobs, Faults& faults);

}  // namespace flowlag
