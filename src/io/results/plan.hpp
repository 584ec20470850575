// A plan read back: one of our own outputs, perhaps edited, sorted or saved by another program.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "io/input.hpp"
#include "io/results/clock.hpp"

namespace flowlag {

struct PlanRow {
  std::string job;
  std::size_t line = 0;
  /// In the order of `plan_times`. A column has a time in every row or in none.
  std::array<std::optional<Decimal>, 6> times = {};
  bool has_setup = false;
  std::optional<bool> late = std::nullopt;  ///< if the plan shows lateness
};

struct Plan {
  enum class Form : std::uint8_t { list, result, table };

  Form form = Form::list;  ///< only of a table are the times read
  std::vector<PlanRow> rows;
  bool timed = false;
  bool dated = false;  ///< the times are milliseconds since 1970
  std::string unread;  ///< why a table's times could not be read
  std::vector<std::string> warnings;

  // From a workbook's summary.
  std::optional<LagKind> lags;
  std::optional<DecimalReady> ready;
  std::optional<Decimal> objective;
  std::optional<Moment> zero;  ///< unless the options give it
  std::string unit;
  std::string book;   ///< what `book_record` wrote, if anything
  std::string flags;  ///< the same, for the plain problem
};

struct PlanOptions {
  std::optional<Moment> clock = std::nullopt;
  std::string decimal = {};  ///< "point" or "comma"
};

[[nodiscard]] bool holds_result(std::string_view bytes);

/// The `book` of a plan, which is needed before there is an instance. Throws InputError.
[[nodiscard]] std::string book_of_plan(std::string_view bytes);

/// The rows as the file has them. A name that was changed on its way, as from 007 to 7, is restored
/// with a warning if only one job fits; an unknown name is kept. Throws InputError.
[[nodiscard]] Plan parse_plan(std::string_view bytes, const Instance& instance,
                              const PlanOptions& options);
/// The same from a list of names, or from the file that the argument names.
[[nodiscard]] Plan read_plan(const std::string& argument, const Instance& instance,
                             const PlanOptions& options);

/// Like `parse_plan`, but with the times of a result too, and what it records of its problem.
[[nodiscard]] Plan parse_plan_with_times(std::string_view bytes, const Instance& instance,
                                         const PlanOptions& options);

/// Puts the rows in the order of their times, with a warning if they were not.
void sort_by_time(Plan& plan);

[[nodiscard]] std::vector<std::string> names_in(const Plan& plan);

}  // namespace flowlag
