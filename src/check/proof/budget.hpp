// The limits of a check. They can only end it, so nothing that it certifies depends on this file.
#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <memory>
#include <new>
#include <utility>
#include <vector>

namespace flowlag::checker {

/// Binds the checks on this thread for as long as it lives.
class Budget {
 public:
  /// `poll` is called every few milliseconds, and may throw. Beyond `bytes`, std::bad_alloc is.
  Budget(std::size_t bytes, std::function<void()> poll) : poll_(std::move(poll)), free_(bytes) {
    active = this;
  }
  Budget(const Budget&) = delete;
  Budget& operator=(const Budget&) = delete;
  ~Budget() { active = nullptr; }

  /// Counts the turns of an inner loop.
  static void spend(std::size_t turns) {
    if (active == nullptr) return;
    active->turns_ += turns + 1;
    if (active->turns_ < 100'000) return;
    active->turns_ = 0;
    active->poll_();
  }

  static void take(std::size_t bytes) {
    if (active == nullptr) return;
    if (bytes + overhead > active->free_) throw std::bad_alloc();
    active->free_ -= bytes + overhead;
  }

  static void give_back(std::size_t bytes) {
    if (active != nullptr) active->free_ += bytes + overhead;
  }

 private:
  static constexpr std::size_t overhead = 16;  // of an allocation
  static inline thread_local Budget* active = nullptr;
  std::function<void()> poll_;
  std::size_t free_;
  std::size_t turns_ = 0;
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
