// Runs the checker in proof/ on a file, within limits.
#pragma once

#include <atomic>
#include <chrono>
#include <filesystem>
#include <functional>
#include <optional>

#include "check/proof/proof.hpp"
#include "flowlag/instance.hpp"

namespace flowlag {

struct CheckLimits {
  std::optional<double> time_limit = std::nullopt;  ///< seconds from `started`
  double memory_limit = 4000;                       ///< in MB, for the checker's tables
  int threads = 1;
  const std::atomic<bool>* cancel = nullptr;
  /// Called every few milliseconds on the caller's thread, with the seconds so far and the share of
  /// the proof that is read.
  std::function<void(double, double)> on_progress = nullptr;
  std::chrono::steady_clock::time_point started = std::chrono::steady_clock::now();
};

/// A limit ended a check, which then says nothing either way.
struct CheckStopped : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Runs a part of the checker, which may set `share_read`. Throws CheckStopped.
Time within(const CheckLimits& limits, const std::function<checker::Int(double& share_read)>& work);

/// What a claim is limited to: the sequences that start and end with these different jobs.
struct FixedJobs {
  Sequence first;
  Sequence last;
};

[[nodiscard]] checker::Given given_by(const Instance& instance, const FixedJobs& fixed = {});

/// The bound of a proof that no schedule meets the deadlines.
inline constexpr Time no_schedule = checker::no_sequence.value;

/// The bound that the file proves. Throws checker::Refusal if it proves none, and CheckStopped.
[[nodiscard]] Time verify_proof(const Instance& instance, const std::filesystem::path& path,
                                const CheckLimits& limits, const FixedJobs& fixed = {});

}  // namespace flowlag
