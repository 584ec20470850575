// Checks results without trusting the solver: nothing in this folder uses its code.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/input.hpp"
#include "io/json.hpp"

namespace flowlag {

struct Findings {
  std::vector<std::string> faults;  ///< each names the job and the broken rule
  std::vector<std::string> verified;
  std::vector<std::string> unverified;  ///< claims that rest on the solver
  std::optional<Decimal> objective;
  std::optional<Decimal> certified_bound;
};

/// Prices an order of job names by its earliest schedule.
[[nodiscard]] Findings check_sequence(const Input& input, const std::vector<std::string>& names);

/// Throws InputError if the JSON is not a result at all.
[[nodiscard]] Findings check_result(const Input& input, const Json& result);

[[nodiscard]] std::string findings_json(const Findings& findings);

}  // namespace flowlag
