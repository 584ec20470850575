// An earlier plan beside today's jobs: its flags, its times, and what has changed since.
#pragma once

#include <functional>

#include "io/results/occasion.hpp"
#include "io/results/plan.hpp"

namespace flowlag {

class OldPlan {
 public:
  /// From a file, or a list of names. Like all members, it throws InputError with that `name`.
  explicit OldPlan(std::string name);
  OldPlan(std::string name, std::string bytes) : name_(std::move(name)), bytes_(std::move(bytes)) {}

  /// Calls `read` with the flags that the plan records in the place of those that are not given.
  [[nodiscard]] Input read_like(ReadOptions flags,
                                const std::function<Input(const ReadOptions&)>& read) const;

  /// In the order of its times, which count in the input's unit from the input's time 0. If it has
  /// none, or lacks some, it is not `timed`.
  [[nodiscard]] Plan rows_for(const Input& input) const;
  /// In the order of its rows, which is how a user changes an order in a spreadsheet.
  [[nodiscard]] Plan order_for(const Input& input) const;
  [[nodiscard]] const std::string& name() const { return name_; }

 private:
  [[nodiscard]] Plan parsed(const Instance& instance, const ReadOptions& flags) const;

  std::string name_;
  std::optional<std::string> bytes_;
};

/// The jobs of the old plan that are `done` do not count as gone.
[[nodiscard]] Changes changes_since(const Plan& old, const Input& input, const Solution& solution,
                                    std::size_t done = 0);

/// The job of each row, or -1.
[[nodiscard]] Sequence jobs_of(const Plan& plan, const Instance& instance);

}  // namespace flowlag
