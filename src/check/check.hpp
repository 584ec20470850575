// Checks results without trusting the solver: nothing in this folder uses its code.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "check/findings.hpp"
#include "check/proof_file.hpp"
#include "check/recompute.hpp"
#include "io/input.hpp"
#include "io/json.hpp"
#include "results/plan.hpp"

namespace flowlag {

/// Prices an order of job names by its earliest schedule.
[[nodiscard]] Findings check_sequence(const Input& input, const std::vector<std::string>& names);

/// Checks a plan's times, in their own order, or prices its order if it has none. Throws InputError
/// if it has times that cannot be checked.
[[nodiscard]] Findings check_plan(const Input& input, Plan plan);

/// A proof's file is missing, cut off, damaged or of an unknown format. The message names it.
struct UnreadableProof : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Where certified bounds come from. Tests put unsound ones in their place.
struct Certifiers {
  decltype(&recompute_bound) certificate = recompute_bound;
  decltype(&verify_proof) proof = verify_proof;
};

/// Throws InputError if the JSON is not a result at all, UnreadableProof, and CheckStopped.
[[nodiscard]] Findings check_result(const Input& input, const Json& result,
                                    const std::optional<std::filesystem::path>& proof = {},
                                    const CheckLimits& limits = {}, Certifiers certifiers = {});

/// For a result with the key "replan". What its started jobs did before then is taken as given,
/// and the other jobs are checked as an instance of their own.
[[nodiscard]] Findings check_replanned(const Input& input, const Json& result,
                                       const std::optional<std::filesystem::path>& proof,
                                       const CheckLimits& limits, Certifiers certifiers);

/// The same for a table that records a replanning.
[[nodiscard]] Findings check_replanned(const Input& input, Plan plan);

}  // namespace flowlag
