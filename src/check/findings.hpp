// What a check has found.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/input.hpp"

namespace flowlag {

struct Findings {
  std::vector<std::string> faults = {};  ///< each names the job and the broken rule
  std::vector<std::string> verified = {};
  std::vector<std::string> unverified = {};  ///< what rests on the solver or on an assumption
  std::vector<std::string> breaches = {};    ///< the rules that the past of a replanning has broken
  std::vector<std::string> warnings = {};    ///< about how a plan was read
  std::optional<Decimal> objective = std::nullopt;
  std::optional<Decimal> certified_bound = std::nullopt;
  LagKind lags = LagKind::min;  ///< all of the above holds for these lags and ready times
  DecimalReady ready = {};
  std::vector<std::string> first = {};  ///< bounds hold among the sequences that start with these
  std::vector<std::string> last = {};   ///< and end with these
  std::string book = {};  ///< for an order book, the flags that made it, from `book_record`
  std::vector<std::string> left_out = {};  ///< of the file, though it may matter
  bool infeasible = false;                 ///< a proof shows that no schedule exists
};

/// None yet, but the problem for which they hold.
[[nodiscard]] Findings findings_for(const Input& input);

/// With a line on what was left out.
[[nodiscard]] std::vector<std::string> all_unverified(const Findings& findings);
[[nodiscard]] std::string findings_json(const Findings& findings);

}  // namespace flowlag
