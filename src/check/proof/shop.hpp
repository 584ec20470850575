// The jobs, the cost of placing one, and the two bounds that need no prices.
// docs/proof.md has the argument for everything in this folder, under the same names.
#pragma once

#include <algorithm>

#include "check/proof/budget.hpp"
#include "check/proof/integer.hpp"

namespace flowlag::checker {

inline constexpr Int no_max_lag = std::int64_t{1} << 60;

struct Times {
  Int p1;
  Int lag;
  Int max_lag;
  Int p2;

  /// By how much machine 1 is free later after the job than before it.
  [[nodiscard]] Int delay(Int backlog) const { return std::max(p1, backlog - max_lag); }
  /// The backlog is by how much machine 2 is free later than machine 1.
  [[nodiscard]] Int backlog_after(Int backlog) const {
    return std::clamp(backlog - p1, lag, max_lag) + p2;
  }

  auto operator<=>(const Times&) const = default;
};

/// Identical jobs, numbered from `first` to before `end`.
struct Type : Times {
  int first = 0;
  int end = 0;
};

/// The jobs in reduced times, in which a sequence has a cost.
class Shop {
 public:
  Shop(Int unit, Int common_lag);

  /// Takes times as the user gave them.
  void add(const Times& times, int count);

  [[nodiscard]] const Vector<Type>& types() const { return types_; }
  [[nodiscard]] int jobs() const { return types_.empty() ? 0 : types_.back().end; }
  [[nodiscard]] Int objective(Int cost) const { return unit_ * cost + common_lag_ * jobs(); }

  /// No prefix leaves more.
  [[nodiscard]] Int highest_backlog() const;

  /// Machine 1 and machine 2 on their own, the second with a share of `weight` / 256.
  [[nodiscard]] Int sorting_bound(Int weight) const;

  /// On the cost of placing `open[t]` jobs of each type t after a backlog.
  [[nodiscard]] Int lb_pmtn(const Vector<int>& open, Int backlog) const;

 private:
  Int unit_;
  Int common_lag_;
  Vector<Type> types_;
};

}  // namespace flowlag::checker
