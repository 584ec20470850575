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
  ReadOptions asked = {};  ///< which make the same book of the same file again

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
[[nodiscard]] DecimalReady ready_of(const Input& input);

[[nodiscard]] std::string_view name_of(LagKind lags);
/// Throws InputError unless the name is min, exact or window.
[[nodiscard]] LagKind lag_kind(std::string_view name);

[[nodiscard]] std::string_view name_of(Objective objective);
/// Throws InputError unless the name is completion, tardiness, late-jobs or makespan.
[[nodiscard]] Objective objective_named(std::string_view name);

}  // namespace flowlag
