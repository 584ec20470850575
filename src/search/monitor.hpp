// What all threads of one solve share: the best schedule, the bound, the clock, and why to stop.
// Every improvement passes through here, so progress and result cannot disagree.
#pragma once

#include <atomic>
#include <chrono>
#include <cmath>
#include <exception>
#include <mutex>

#include "flowlag/solve.hpp"
#include "model/model.hpp"
#include "model/stop.hpp"

namespace flowlag {

/// As in `Result::gap`.
inline double gap_between(Time objective, Time bound) {
  return objective == 0 ? 0
                        : static_cast<double>(objective - bound) / static_cast<double>(objective);
}

class Monitor {
 public:
  using Clock = std::chrono::steady_clock;

  Monitor(const Model& model, const Options& options, Clock::time_point started, Time first_cutoff)
      : model_(model), options_(options), started_(started), cutoff_(first_cutoff) {}

  /// Keeps the complete sequence if it beats the best so far. It must keep the precedences.
  void offer(const Sequence& sequence, std::string_view cause);
  /// Records that no sequence costs less than `bound`.
  void raise_bound(Time bound, std::string_view cause);

  /// Only sequences below this cost are still wanted. It never rises.
  [[nodiscard]] Time cutoff() const { return cutoff_.load(std::memory_order_relaxed); }
  [[nodiscard]] Time best_cost() const { return best_cost_; }
  [[nodiscard]] Time lower_bound() const { return lower_bound_; }
  [[nodiscard]] Sequence best() const {
    const std::scoped_lock lock(mutex_);
    return best_;
  }
  [[nodiscard]] std::uint64_t nodes() const { return nodes_; }
  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(Clock::now() - started_).count();
  }
  /// Until so large a share of the time limit is gone.
  [[nodiscard]] double seconds_left(double share = 1) const {
    return options_.time_limit ? share * *options_.time_limit - seconds() : INFINITY;
  }
  [[nodiscard]] double gap() const {
    return gap_between(model_.objective(best_cost_), model_.objective(lower_bound_));
  }

  /// Counts a node of the search tree, unless the node limit forbids it.
  [[nodiscard]] bool count_node() {
    if (nodes_++ < options_.node_limit.value_or(UINT64_MAX)) return true;
    --nodes_;
    stop(StopReason::node_limit);
    return false;
  }
  /// Counts nodes that have been visited already, where there is no node limit.
  void add_nodes(std::uint64_t count) { nodes_ += count; }
  /// The first reason given stands.
  void stop(StopReason reason) {
    StopReason none = StopReason::proved;
    limit_hit_.compare_exchange_strong(none, reason);
  }
  /// Whether a limit has been hit. Also sends the periodic progress report.
  [[nodiscard]] bool interrupted();
  /// Whether a limit has been hit or the bound has met the cutoff.
  [[nodiscard]] bool done() { return lower_bound() >= cutoff() || interrupted(); }
  [[nodiscard]] const StopCheck& stop_check() const { return stop_check_; }

  /// Once done: why. Rethrows what the progress callback threw.
  [[nodiscard]] StopReason verdict() const;
  /// Likewise: fills in all that it knows of the result.
  void conclude(const Instance& instance, Result& result) const;

 private:
  [[nodiscard]] HistoryPoint state() const {
    return {seconds(), model_.objective(best_cost_), model_.objective(lower_bound_)};
  }
  void report(std::string_view cause);

  const Model& model_;
  const Options& options_;
  Clock::time_point started_;
  StopCheck stop_check_ = [this] { return done(); };

  std::atomic<Time> cutoff_;
  std::atomic<Time> best_cost_ = unbounded;
  std::atomic<Time> lower_bound_ = 0;
  std::atomic<double> next_report_ = 0;
  std::atomic<StopReason> limit_hit_ = StopReason::proved;  // `proved` while there is none
  alignas(64) std::atomic<std::uint64_t> nodes_ = 0;        // often written, so on its own line

  alignas(64) mutable std::mutex mutex_;  // held to improve, and to call the callback
  Sequence best_;
  Time best_tie_cost_ = 0;
  std::vector<HistoryPoint> history_;
  std::exception_ptr callback_error_;
};

}  // namespace flowlag
