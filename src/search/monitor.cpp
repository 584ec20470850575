#include "search/monitor.hpp"

#include <stdexcept>

#include "search/history.hpp"

namespace flowlag {
namespace {

constexpr double report_interval = 0.1;  // seconds

// The least lower bound at which a schedule of this cost is within the wanted gap.
Time sufficient_bound(const Model& model, Time cost, double gap) {
  Time low = gap > 0 ? 0 : cost;
  for (Time high = cost; low < high;) {
    const Time middle = low + (high - low) / 2;
    if (gap_between(model.objective(cost), model.objective(middle)) <= gap) {
      high = middle;
    } else {
      low = middle + 1;
    }
  }
  return low;
}

}  // namespace

void Monitor::offer(const Sequence& sequence, std::string_view cause) {
  const Time cost = model_.after(sequence).cost;
  if (cost > best_cost_) return;
  const Time tie_cost = model_.tie_cost(sequence);
  const std::scoped_lock lock(mutex_);
  if (std::pair(cost, tie_cost) >= std::pair(best_cost_.load(), best_tie_cost_)) return;
  best_ = sequence;
  best_tie_cost_ = tie_cost;
  if (best_cost_.exchange(cost) == cost) return;
  cutoff_ = std::min(cutoff(), sufficient_bound(model_, cost, options_.gap));
  report(cause);
}

void Monitor::raise_bound(Time bound, std::string_view cause) {
  if (bound <= lower_bound_) return;
  const std::scoped_lock lock(mutex_);
  if (bound <= lower_bound_) return;
  lower_bound_ = bound;
  report(cause);
}

bool Monitor::interrupted() {
  if (limit_hit_ != StopReason::proved) return true;
  if (options_.cancel != nullptr && *options_.cancel) stop(StopReason::interrupted);
  const double now = seconds();
  if (options_.time_limit && now >= *options_.time_limit) stop(StopReason::time_limit);
  if (options_.on_progress && now >= next_report_) {
    const std::unique_lock lock(mutex_, std::try_to_lock);
    if (lock.owns_lock()) report({});
  }
  return limit_hit_ != StopReason::proved;
}

void Monitor::conclude(const Instance& instance, Result& result) const {
  const std::scoped_lock lock(mutex_);
  static_cast<Solution&>(result) = evaluate(instance, best_);
  result.first = options_.first;
  result.last = options_.last;
  result.stop_reason = verdict();
  result.lower_bound = model_.objective(lower_bound_);
  result.gap = gap();
  result.nodes += nodes_;
  result.history = history_;
  extend_history(result.history, state());
  result.seconds = result.history.back().seconds;
}

// An improvement has a cause.
void Monitor::report(std::string_view cause) {
  if (!cause.empty() && !best_.empty()) extend_history(history_, state());
  if (!options_.on_progress || callback_error_ || best_.empty()) return;
  const auto [now, objective, bound] = state();
  next_report_ = now + report_interval;
  try {
    options_.on_progress({now, objective, bound, gap(), nodes_, cause, best_});
  } catch (...) {
    callback_error_ = std::current_exception();
    stop(StopReason::interrupted);
  }
}

StopReason Monitor::verdict() const {
  if (callback_error_) std::rethrow_exception(callback_error_);
  if (lower_bound_ > best_cost_) throw std::logic_error("the lower bound exceeds a schedule");
  if (lower_bound_ == best_cost_) return StopReason::proved;
  if (options_.gap > 0 && gap() <= options_.gap) return StopReason::gap;
  if (limit_hit_ == StopReason::proved) throw std::logic_error("the search ended without a proof");
  return limit_hit_;
}

}  // namespace flowlag
