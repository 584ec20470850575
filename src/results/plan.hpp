// A plan read back: one of our own outputs, perhaps edited, sorted or saved by another program.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/input.hpp"
#include "io/request.hpp"
#include "results/settings.hpp"

namespace flowlag {

struct PlanRow {
  std::string job;
  std::size_t line = 0;
  std::array<std::optional<Decimal>, 6> times = {};  ///< in the order of `plan_times`
  bool has_setup = false;
  std::optional<bool> late = std::nullopt;  ///< if the plan shows lateness
  Facts facts = {};
};

struct Plan {
  enum class Form : std::uint8_t { list, result, table };

  std::string name = {};  ///< for messages
  Form form = Form::list;
  std::vector<PlanRow> rows = {};
  bool timed = false;
  bool dated = false;       ///< the times are milliseconds since 1970 in UTC
  std::string unread = {};  ///< why a table's times could not be read
  std::string gap = {};     ///< the first time that is missing in a column which others have
  std::vector<std::string> warnings = {};
  std::vector<std::string> facts_missing = {};  ///< the keys of --columns that it has no column for
  Settings settings = {};
  std::optional<Json> result = std::nullopt;
  // From a workbook's summary, or for the second from the flags.
  std::optional<Decimal> objective = std::nullopt;
  std::optional<UnixTime> zero = std::nullopt;
  std::string time_zone = {};  ///< in which its dates were read
};

/// The rows as the file has them. Flags that are `given` count before those that it records.
/// Throws InputError with the name.
[[nodiscard]] Plan parse_plan(const std::string& name, std::string_view bytes,
                              const ReadOptions& given);
/// The same from a list of names, a file, or what is in memory.
[[nodiscard]] Plan read_plan(const GivenPlan& source, const ReadOptions& given);

/// Gives a result's rows their times, which it takes only their names without.
void add_result_times(Plan& plan);

/// A name that was changed on its way, as from 007 to 7, is restored with a warning if only one job
/// fits; an unknown name is kept.
void restore_names(Plan& plan, const Instance& instance);

/// Puts the rows in the order of their times, with a warning if they were not.
void sort_by_time(Plan& plan);

[[nodiscard]] std::vector<std::string> names_in(const Plan& plan);

}  // namespace flowlag
