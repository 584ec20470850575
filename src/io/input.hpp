// An instance as a user gave it.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "flowlag/instance.hpp"
#include "io/decimal.hpp"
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
  std::string adopted =
      {};  ///< which flags were taken from an earlier plan, as a line of a summary

  /// Of machine 0 or 1: its heading, or such as "Machine 1".
  [[nodiscard]] std::string machine_name(std::size_t machine) const {
    return machines.at(machine).empty() ? "Machine " + std::to_string(machine + 1)
                                        : machines.at(machine);
  }
  /// Of the objective and its bounds.
  [[nodiscard]] Scale objective_scale() const;
};

/// A job in the input's units.
struct DecimalJob {
  std::string name;
  Decimal p1 = 0;
  Decimal lag = 0;
  Decimal p2 = 0;
  std::optional<Decimal> max_lag = std::nullopt;
  Decimal setup1 = 0;
  Decimal setup2 = 0;
  std::size_t line = 0;  ///< 0 if it is from no file
  Decimal weight = decimal_one;
  Decimal release = 0;  ///< one before 0 is 0
  std::optional<Decimal> due = std::nullopt;
  std::optional<Decimal> deadline = std::nullopt;
};

using DecimalReady = std::array<Decimal, 2>;

/// From when to when, in the input's units.
using DecimalSpans = std::vector<std::pair<Decimal, Decimal>>;

/// `Rules` in the input's units, with the closures of each machine.
struct DecimalRules {
  Objective objective = Objective::completion;
  std::vector<Precedence> before = {};
  std::array<DecimalSpans, 2> closed = {};
  std::array<DecimalSpans, 2> recurring = {};
  Decimal period = 0;
  bool pauses = true;
};

/// Scales all times by the least power of ten that makes them whole, and so the weights.
/// Floating-point noise is dropped; any other rounding gets a warning. Throws
/// std::invalid_argument, naming line, job and field.
[[nodiscard]] Input scale_jobs(std::vector<DecimalJob> jobs, LagKind lags, DecimalReady ready = {},
                               const DecimalRules& rules = {});
[[nodiscard]] std::vector<DecimalJob> decimal_jobs(const Input& input);

/// The same book on machines that are free from these times, which may need a finer scale.
[[nodiscard]] Input with_ready(Input input, DecimalReady ready);
/// The same book with times in finer steps. Throws std::invalid_argument if they get too large.
[[nodiscard]] Input with_scale(Input input, Scale scale);
/// The jobs that are not `started`, in their order, on machines that are free from then. At least
/// one must be left.
[[nodiscard]] Input rest_of(const Input& input, const Sequence& started, Ready free);
[[nodiscard]] DecimalReady ready_of(const Input& input);

[[nodiscard]] std::string_view name_of(LagKind lags);
/// Throws InputError unless the name is min, exact or window.
[[nodiscard]] LagKind lag_kind(std::string_view name);

[[nodiscard]] std::string_view name_of(Objective objective);
/// Throws InputError unless the name is completion, tardiness, late-jobs or makespan.
[[nodiscard]] Objective objective_named(std::string_view name);

}  // namespace flowlag
