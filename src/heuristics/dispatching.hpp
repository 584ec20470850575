// First schedules for an order book, in O(n log n). They keep the precedences, but may miss
// deadlines.
#pragma once

#include <bit>
#include <queue>

#include "bounds/book_bound.hpp"

namespace flowlag {

/// Takes the free jobs in the given order, but none before its release while another could start.
[[nodiscard]] inline Sequence dispatch(const Model& model, const Sequence& order) {
  const auto release = [&](int rank) { return model.order(model.type_of(order[rank])).release; };
  std::vector<int> coming(model.free_jobs());
  std::iota(coming.begin(), coming.end(), model.first_free());
  std::ranges::sort(coming, std::greater(), release);
  std::priority_queue<int, std::vector<int>, std::greater<>> released;
  Sequence sequence = order;
  State state = model.after(model.first_jobs());
  for (int position = model.first_free(); position < model.end_free(); ++position) {
    const Time now = std::max(state.clock, released.empty() ? release(coming.back()) : 0);
    for (; !coming.empty() && release(coming.back()) <= now; coming.pop_back())
      released.push(coming.back());
    sequence[position] = order[released.top()];
    released.pop();
    state = model.append(state, model.type_of(sequence[position]), position);
  }
  return sequence;
}

/// Calls `offer` with the orders by due date, by deadline, by Smith's ratio and by Mitten's rule.
inline void offer_dispatches(const Model& model, const std::function<void(Sequence)>& offer) {
  const auto by = [&](const auto& key) {
    const Sequence sorted = model.sorted_by(
        [&](JobId id) { return key(model.order(model.type_of(id)), model.job(id)); });
    offer(model.repaired(sorted));
    offer(model.repaired(dispatch(model, sorted)));
  };
  by([](const Order& job, const JobTimes&) { return job.due; });
  by([](const Order& job, const JobTimes&) { return job.deadline; });
  by([](const Order& job, const JobTimes& times) {
    // Doubles that are not negative have the order of their bits.
    return std::bit_cast<Time>(static_cast<double>(times.p1 + times.p2 + 1) /
                               static_cast<double>(job.weight));
  });
  by([](const Order&, const JobTimes& times) { return mitten_key(times); });
}

/// Calls `offer` with a sequence whose ever longer middle has the shortest jobs first. That often
/// keeps its makespan, with far lower completion times.
inline void offer_sorted_middles(const Model& model, const Sequence& sequence,
                                 const std::function<void(Sequence)>& offer) {
  for (int kept = 1; 2 * kept < model.free_jobs(); kept += kept / 2 + 1) {
    Sequence sorted = sequence;
    std::ranges::stable_sort(sorted.begin() + model.first_free() + kept,
                             sorted.begin() + model.end_free() - kept, {},
                             [&](JobId id) { return model.job(id).p1 + model.job(id).p2; });
    offer(model.repaired(sorted));
  }
}

}  // namespace flowlag
