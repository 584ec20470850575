// The jobs, the cost of placing one, and the two bounds that need no multipliers.
// docs/proof.md has the argument for everything in this folder, under the same names.
#pragma once

#include <algorithm>
#include <optional>

#include "check/proof/book.hpp"

namespace flowlag::checker {

/// The backlog is by how much machine 2 is free later than machine 1. So with machine 1 free at 0
/// and machine 2 at the backlog, `delay` and `backlog_after` are the definition of a schedule.
struct Times {
  Int p1;  ///< with setup1, since only their sum ever counts
  Int lag;
  std::optional<std::int64_t> max_lag;
  Int p2;
  Int setup2;
  std::optional<int> position = std::nullopt;  ///< if the job is fixed there; no other has it then

  /// When the job ends on machine 1.
  [[nodiscard]] Int delay(Int backlog) const {
    return max_lag ? std::max(p1, backlog + setup2 - *max_lag) : p1;
  }
  [[nodiscard, gnu::always_inline]] Int backlog_after(Int backlog) const {
    return std::max(backlog + setup2 - delay(backlog), lag) + p2;
  }
  /// With no more backlog than this, machine 2 waits for the job.
  [[nodiscard]] Int release() const { return p1 + lag - setup2; }
  [[nodiscard]] Int load2() const { return setup2 + p2; }

  auto operator<=>(const Times&) const = default;
};

/// The problem as the user gave it.
struct Given {
  Vector<Times> jobs;
  Int ready1;
  Int ready2;
  /// Of every job in a plain problem. With any other order book, only `book` counts.
  Int weight = 1;
  std::optional<Book> book = std::nullopt;
  Vector<Int> statement = {};  ///< the numbers by which a proof says that it is for that book
};

/// Identical jobs, numbered from `first` to before `end`.
struct Type : Times {
  int first = 0;
  int end = 0;
  Vector<int> predecessors = {};  ///< types of one job each, which must come earlier
};

/// The jobs in reduced times, in which a sequence has a cost.
class Shop {
 public:
  Shop(const Given& given, Int unit, Int common_lag);

  /// Takes times as the user gave them.
  void add(const Times& times, int count);
  void add_precedence(int earlier, int later) { types_[later].predecessors.push_back(earlier); }

  [[nodiscard]] const Vector<Type>& types() const { return types_; }
  [[nodiscard]] int jobs() const { return types_.empty() ? 0 : types_.back().end; }
  [[nodiscard]] Int objective(Int cost) const {
    return weight_ * (unit_ * cost + (ready1_ + common_lag_) * jobs());
  }
  [[nodiscard]] Int first_backlog() const { return first_backlog_; }

  /// The types that may come after so many jobs.
  [[nodiscard]] const Vector<int>& types_at(int layer) const {
    const auto fixed = fixed_.find(layer);
    return fixed == fixed_.end() ? free_ : fixed->second;
  }
  /// For each layer that only fixed jobs lead to, the backlog there.
  [[nodiscard]] Vector<Int> known_backlogs() const;

  /// No prefix leaves more.
  [[nodiscard]] Int highest_backlog() const;

  /// Machine 1 and machine 2 on their own, the second with a share of `weight` / 256.
  [[nodiscard]] Int sorting_bound(Int weight) const;

  /// On the cost of placing `open[t]` jobs of each type t after a backlog.
  [[nodiscard]] Int lb_pmtn(const Vector<int>& open, Int backlog) const;
  /// On a whole sequence: the cost of its fixed start, and that bound after it.
  [[nodiscard]] Int lb_pmtn() const;

 private:
  [[nodiscard]] Int reduced(Int time) const;

  Int unit_;
  Int common_lag_;
  Int ready1_;
  Int weight_;
  Int first_backlog_;
  Vector<Type> types_;
  Vector<int> free_;
  Map<int, Vector<int>> fixed_;  // one type per position
};

}  // namespace flowlag::checker
