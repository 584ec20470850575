#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <iosfwd>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "flowlag/certificate.hpp"
#include "flowlag/schedule.hpp"

namespace flowlag {

enum class Bound {
  network,  ///< everything that the solver has
  pmtn,     ///< the baseline: H1, depth-first search and LB_pmtn alone
};

enum class StopReason { proved, time_limit, gap, node_limit, memory_limit, interrupted };

struct Progress {
  double seconds = 0;
  Time objective = 0;
  Time lower_bound = 0;
  double gap = 0;
  std::uint64_t nodes = 0;
  /// What improved the schedule or the bound, for display. Empty if only time has passed.
  std::string_view cause;
  /// The best so far. It lasts only as long as the call.
  std::span<const JobId> sequence = {};
};

struct Options {
  std::optional<double> time_limit = std::nullopt;  ///< seconds of wall-clock time
  double gap = 0;                                   ///< stop once `Result::gap` is at most this
  std::optional<std::uint64_t> node_limit = std::nullopt;
  /// In MB (2^20 bytes). By default, half of what the machine or its container allows.
  std::optional<double> memory_limit = std::nullopt;
  int threads = 0;  ///< 0 for every core
  std::uint64_t seed = 0;
  Sequence start = {};  ///< if it keeps all rules, the result is never worse
  Bound bound = Bound::network;
  /// Called on each improvement and a few times a second, on any of the solve's threads, one call
  /// at a time. An exception ends the solve and reaches the caller.
  std::function<void(const Progress&)> on_progress = nullptr;
  /// Set the flag, from any thread or a signal handler, to get the best result so far.
  const std::atomic<bool>* cancel = nullptr;
  /// A binary stream for a proof of `Result::lower_bound`, which `flowlag check` verifies. The
  /// stream's state tells whether it is complete. Until the end it gathers in a temporary file.
  std::ostream* proof = nullptr;
  /// Only sequences that start and end with these jobs, in this order, count. So must `start`.
  Sequence first = {};
  Sequence last = {};
  /// Up to about a dozen free jobs, a solve needs no network bound. This asks for the
  /// `Result::certificate` even there, which takes up to a few milliseconds.
  bool certificate = false;
};

/// What a solve had reached at one moment.
struct HistoryPoint {
  double seconds = 0;
  Time objective = 0;
  Time lower_bound = 0;
};

struct Result : Solution {
  StopReason stop_reason = StopReason::proved;
  Time lower_bound = 0;
  double gap = 0;          ///< (objective - lower_bound) / objective
  std::optional<Time> h1;  ///< empty if a limit cut H1 short, or for an order book
  Time lb_pmtn = 0;        ///< 0 for an order book
  std::uint64_t nodes = 0;
  double seconds = 0;
  int threads = 0;
  std::optional<Certificate> certificate;  ///< empty if the solve had no network bound
  /// The improvements, thinned to at most 300. The last point is the result itself.
  std::vector<HistoryPoint> history = {};
  /// As in the options. The bounds, the certificate and optimality hold under that condition.
  Sequence first = {};
  Sequence last = {};
  /// If no schedule exists: a few jobs whose deadlines cannot all be met.
  Sequence conflict = {};

  /// Without one, which takes deadlines, the objective and the gap mean nothing.
  [[nodiscard]] bool has_schedule() const { return !sequence.empty(); }
  [[nodiscard]] bool infeasible() const { return !conflict.empty(); }
  [[nodiscard]] bool optimal() const { return has_schedule() && lower_bound == objective; }
};

/// Minimises the instance's objective. However the solve ends, lower_bound <= optimum <= objective,
/// and without deadlines there is a schedule. Calls are independent and may run side by side.
/// Throws std::invalid_argument for an option out of range, and std::system_error if a
/// proof has no place for its temporary file.
[[nodiscard]] Result solve(const Instance& instance, const Options& options = {});

}  // namespace flowlag
