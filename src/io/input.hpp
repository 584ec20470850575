// An instance as a user gave it.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "flowlag/instance.hpp"
#include "io/decimal_book.hpp"
#include "io/jobs/facts.hpp"
#include "io/jobs/timeline.hpp"
#include "io/read_options.hpp"

namespace flowlag {

/// A column of the file that goes into a plan as it is.
struct KeptColumn {
  std::string heading;
  std::vector<std::string> cells;  ///< per job
};

struct Input {
  Instance instance;
  Scale scale = {};
  std::string unit = {};  ///< such as "min", if the file names one
  std::vector<std::string> warnings = {};
  int instances_in_file = 1;
  std::string columns = {};  ///< which column became what, unless the headings are the native ones
  Scale weight_scale = {};
  /// Whether an order book was asked for, even one that comes down to the plain problem.
  bool book = false;
  ReadOptions asked = {};                    ///< which make the same book of the same file again
  std::array<std::string, 2> machines = {};  ///< their headings, unless those are such as p1
  std::vector<KeptColumn> kept = {};
  std::vector<std::string> left_out = {};  ///< the unused columns that may matter, in quotes
  std::vector<Facts> facts = {};           ///< per job, if it was read for a replanning
  std::vector<std::string> facts_missing =
      {};  ///< the keys of --columns that the file has no column for
  /// When the setups of a replanning's started jobs begin, which does not follow from their
  /// operations.
  std::map<JobId, std::array<Time, 2>> setup_starts = {};
  bool converted = false;  ///< whether the file's times had other units than `unit`
  bool objective_by_default = false;
  /// The rules as they were given, if a change of the clocks keeps the closures from recurring.
  std::optional<DecimalRules> weekly = std::nullopt;
  std::vector<std::string> adopted = {};  ///< lines of a summary on the flags of an earlier plan

  /// Of machine 0 or 1: its heading, or such as "Machine 1".
  [[nodiscard]] std::string machine_name(std::size_t machine) const {
    return machines.at(machine).empty() ? "Machine " + std::to_string(machine + 1)
                                        : machines.at(machine);
  }
  [[nodiscard]] Timeline timeline() const { return {asked, time_unit(unit), converted}; }
  /// Of the objective and its bounds.
  [[nodiscard]] Scale objective_scale() const;
};

/// In the input's units again.
[[nodiscard]] DecimalBook decimal_book(const Input& input);

[[nodiscard]] DecimalReady ready_of(const Input& input);

[[nodiscard]] std::string_view name_of(LagKind lags);
/// Throws InputError unless the name is min, exact or window.
[[nodiscard]] LagKind lag_kind(std::string_view name);

[[nodiscard]] std::string_view name_of(Objective objective);
/// Throws InputError unless the name is completion, tardiness, late-jobs or makespan.
[[nodiscard]] Objective objective_named(std::string_view name);

}  // namespace flowlag
