#include "replan/timed_order.hpp"

#include <algorithm>

namespace flowlag {

TimedOrder::TimedOrder(const Instance& instance, Sequence order, int first, int end)
    : book_(instance.rules()),
      earlier_(order.size()),
      later_(order.size()),
      order_(std::move(order)),
      first_(first),
      end_(end),
      places_(order_.size()),
      free_(order_.size() + 1),
      costs_(order_.size() + 1) {
  for (const Job& job : instance.jobs()) jobs_.push_back(order_of(job, instance.lags()));
  for (const auto& [earlier, later] : instance.rules().before) {
    earlier_[later].push_back(earlier);
    later_[earlier].push_back(later);
  }
  free_[0] = {instance.ready().machine1, instance.ready().machine2};
  retime(0);
}

bool TimedOrder::keeps_deadlines() const {
  return std::ranges::all_of(
      order_, [&](JobId job) { return free_[places_[job] + 1].machine2 <= jobs_[job].deadline; });
}

std::pair<int, int> TimedOrder::reach(int from) const {
  if (from < first_ || from >= end_) return {from, from};
  int low = first_;
  int high = end_ - 1;
  for (const JobId job : earlier_[order_[from]]) low = std::max(low, places_[job] + 1);
  for (const JobId job : later_[order_[from]]) high = std::min(high, places_[job] - 1);
  return {low, high};
}

std::optional<Time> TimedOrder::cost_after(int from, int to) const {
  const auto [low, high] = std::minmax(from, to);
  const int size = static_cast<int>(order_.size());
  Ends free = free_[low];
  Time total = costs_[low];
  for (int place = low; place < size; ++place) {
    if (place > high && free.machine1 == free_[place].machine1 &&
        free.machine2 == free_[place].machine2)
      return total + cost() - costs_[place];
    const int shifted = place > high ? place : place + (from < to ? 1 : -1);
    const Order& job = jobs_[order_[place == to ? from : shifted]];
    free = book_.after(job, free);
    ++timings_;
    if (free.machine2 > job.deadline) return std::nullopt;
    total += book_.cost(job, free.machine2, place == size - 1);
  }
  return total;
}

void TimedOrder::move(int from, int to) {
  const JobId job = order_[from];
  order_.erase(order_.begin() + from);
  order_.insert(order_.begin() + to, job);
  retime(std::min(from, to));
}

void TimedOrder::retime(int from) {
  const int size = static_cast<int>(order_.size());
  for (int place = from; place < size; ++place) {
    const Order& job = jobs_[order_[place]];
    places_[order_[place]] = place;
    free_[place + 1] = book_.after(job, free_[place]);
    costs_[place + 1] =
        costs_[place] + book_.cost(job, free_[place + 1].machine2, place == size - 1);
  }
  timings_ += size - from;
}

}  // namespace flowlag
