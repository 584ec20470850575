// Prices whole and partial orders of jobs, for users' own heuristics.
#pragma once

#include <span>
#include <utility>

#include "model/book.hpp"

namespace flowlag {

/// For one thread at a time.
class Pricer {
 public:
  explicit Pricer(const Instance& instance);

  /// As the public functions of these names. An order is any range of whole numbers.
  template <typename Indices>
  [[nodiscard]] Time cost(const Indices& order) {
    ++call_;
    Ends free = start_;
    Time total = 0;
    if (plain_sum_) {  // the usual case, with nothing else in its loop
      for (const auto index : order) {
        const Order& job = take(index);
        free = Book::after_without_closures(job, free);
        total += job.weight * free.machine2;
      }
      return total;
    }
    for (const auto index : order) total += append(take(index), free);
    return total + final_cost(free, !std::ranges::empty(order));
  }
  [[nodiscard]] std::span<const Time> insertion_costs(std::span<const std::int64_t> order,
                                                      std::int64_t job);

 private:
  // The jobs of an order from one position on, after some prefix.
  struct Suffix {
    Ends free;
    Time cost = 0;
    Time weight = 0;  // what a delay of both machines costs, where that is all that it does
  };

  template <typename Index>
  const Order& take(Index index) {
    const auto id = static_cast<std::uint64_t>(index);
    if (id >= jobs_.size() || std::exchange(seen_[id], call_) == call_)
      refuse(static_cast<__int128>(index));
    return jobs_[id];
  }
  [[noreturn]] void refuse(__int128 index) const;

  Time append(const Order& job, Ends& free) const {
    free = book_.after(job, free);
    return book_.cost(job, free.machine2, false);
  }
  [[nodiscard]] Time final_cost(Ends free, bool any) const {
    return any && book_.objective() == Objective::makespan ? free.machine2 : 0;
  }

  Book book_;
  Ends start_;
  std::vector<Order> jobs_;
  bool plain_sum_;
  bool timeless_;  // whether a delay of both machines just delays all that follows
  std::uint64_t call_ = 0;
  std::vector<std::uint64_t> seen_;  // per job, the last call that had it
  std::vector<Ends> prefixes_;
  std::vector<Suffix> suffixes_;
  std::vector<Time> costs_;
};

}  // namespace flowlag
