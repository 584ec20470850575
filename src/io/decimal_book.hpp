// Jobs and rules in the input's units, before they become the solver's whole numbers.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "flowlag/instance.hpp"
#include "io/decimal.hpp"

namespace flowlag {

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

struct DecimalBook {
  std::vector<DecimalJob> jobs;
  LagKind lags = LagKind::min;
  DecimalReady ready = {};
  DecimalRules rules = {};  ///< whose recurring closures go by the clock on the wall
  /// Moments of a plan that must be whole steps too, and from which work may start.
  std::vector<Decimal> further = {};
};

}  // namespace flowlag
