// The limits of a check, and its threads. The limits can end it, or cut its work into more pieces,
// so nothing that it certifies depends on them.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <functional>
#include <map>
#include <memory>
#include <new>
#include <utility>
#include <vector>

#include "check/proof/integer.hpp"

namespace flowlag::checker {

/// Binds the checks on this thread for as long as it lives.
class Budget {
 public:
  using Task = std::function<void(std::size_t)>;
  /// Calls a task once for each index below a count, on any threads, and passes on what it throws.
  using Runner = std::function<void(std::size_t, const Task&)>;

  /// `poll` is called every few milliseconds on each thread, and may throw. Beyond `bytes`,
  /// std::bad_alloc is.
  Budget(std::size_t bytes, std::function<void()> poll, std::size_t threads = 1, Runner runner = {})
      : poll_(std::move(poll)), runner_(std::move(runner)), threads_(threads), free_(bytes) {
    active = this;
  }
  Budget(const Budget&) = delete;
  Budget& operator=(const Budget&) = delete;
  ~Budget() { active = nullptr; }

  /// Counts the turns of an inner loop.
  static void spend(std::size_t turns) {
    turns_since_poll += turns + 1;
    if (turns_since_poll < 100'000) return;
    turns_since_poll = 0;
    if (active != nullptr) active->poll_();
  }

  static void take(std::size_t bytes) {
    if (active == nullptr) return;
    std::size_t before = active->free_;
    do {
      if (bytes + overhead > before) throw std::bad_alloc();
    } while (!active->free_.compare_exchange_weak(before, before - bytes - overhead));
  }

  static void give_back(std::size_t bytes) {
    if (active != nullptr) active->free_ += bytes + overhead;
  }

  static std::size_t free_bytes() { return active != nullptr ? active->free_.load() : SIZE_MAX; }
  static std::size_t threads() { return active != nullptr ? active->threads_ : 1; }

  /// Calls the task for each index below the count. No two may write to the same place.
  static void for_each(std::size_t count, const Task& task) {
    if (count == 1 || threads() == 1) {
      for (std::size_t index = 0; index < count; ++index) task(index);
      return;
    }
    std::atomic<std::size_t> done = 0;
    active->runner_(count, [&, budget = active](std::size_t index) {
      const auto restore = [before = std::exchange(active, budget)](Budget*) { active = before; };
      const std::unique_ptr<Budget, decltype(restore)> guard(budget, restore);
      task(index);
      ++done;
    });
    require(done == count, "a part of the check was left out");
  }

  /// Into how many tasks to cut so many things, if fewer than a `grain` are not worth one.
  static std::size_t tasks_for(std::size_t count, std::size_t grain) {
    return threads() == 1 ? 1 : std::min(count / grain + 1, 2 * threads());
  }

  /// Calls `task(first, end)` for such parts of the indices below the count.
  static void for_ranges(std::size_t count, std::size_t grain, const auto& task) {
    const std::size_t parts = tasks_for(count, grain);
    const std::size_t size = count / parts + 1;
    for_each(parts, [&](std::size_t part) {
      task(std::min(count, part * size), std::min(count, part * size + size));
    });
  }

 private:
  static constexpr std::size_t overhead = 16;  // of an allocation
  static inline thread_local Budget* active = nullptr;
  static inline thread_local std::size_t turns_since_poll = 0;
  std::function<void()> poll_;
  Runner runner_;
  std::size_t threads_;
  alignas(64) std::atomic<std::size_t> free_;
};

template <typename Value>
struct Budgeted {
  using value_type = Value;

  Budgeted() = default;
  template <typename Other>
  Budgeted(Budgeted<Other> /*other*/) {}

  Value* allocate(std::size_t count) {
    Budget::take(count * sizeof(Value));
    return std::allocator<Value>().allocate(count);
  }
  void deallocate(Value* values, std::size_t count) {
    Budget::give_back(count * sizeof(Value));
    std::allocator<Value>().deallocate(values, count);
  }
  bool operator==(const Budgeted&) const = default;
};

template <typename Value>
using Vector = std::vector<Value, Budgeted<Value>>;

template <typename Key, typename Value>
using Map = std::map<Key, Value, std::less<>, Budgeted<std::pair<const Key, Value>>>;

}  // namespace flowlag::checker
