// Checks results without trusting the solver: nothing in this folder uses its code.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "check/proof_file.hpp"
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

/// A proof's file is missing, cut off, damaged or of an unknown format. The message names it.
struct UnreadableProof : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Throws InputError if the JSON is not a result at all, UnreadableProof, and CheckStopped.
[[nodiscard]] Findings check_result(const Input& input, const Json& result,
                                    const std::optional<std::filesystem::path>& proof = {},
                                    const CheckLimits& limits = {});

[[nodiscard]] std::string findings_json(const Findings& findings);

}  // namespace flowlag
