// An instance in the form that the algorithms work on.
//
// The smallest lag is taken off every lag, and all times are divided by their common factor. Both
// leave the ranking of sequences as it was, and make a run independent of the unit of time. Values
// in this form are called costs; `objective` turns them back.
//
// Identical jobs form one type. Bounds and search place types, which removes their symmetry.
#pragma once

#include <span>
#include <vector>

#include "model/recurrence.hpp"

namespace flowlag {

using TypeId = int;

struct JobType : JobTimes {
  int count = 0;
  int first_slot = 0;  ///< the jobs of all earlier types, counted
};

class Problem {
 public:
  explicit Problem(const Instance& instance);

  [[nodiscard]] int size() const { return static_cast<int>(jobs_.size()); }
  [[nodiscard]] const JobTimes& job(JobId id) const { return jobs_[id]; }

  /// Types are numbered by rising release time.
  [[nodiscard]] const std::vector<JobType>& types() const { return types_; }
  [[nodiscard]] int type_count() const { return static_cast<int>(types_.size()); }
  [[nodiscard]] std::span<const JobId> jobs_of(TypeId id) const {
    return std::span(slots_).subspan(types_[id].first_slot, types_[id].count);
  }
  /// The number of jobs of each type.
  [[nodiscard]] std::vector<int> counts() const;
  /// Jobs for a complete order of types; identical jobs keep the order of the instance.
  [[nodiscard]] Sequence sequence_of(std::span<const TypeId> order) const;

  /// No job of any sequence ends later than this.
  [[nodiscard]] Time horizon() const { return horizon_; }
  [[nodiscard]] Time cost(std::span<const JobId> sequence) const;
  [[nodiscard]] Time objective(Time cost) const { return cost * unit_ + size() * common_lag_; }
  /// The least cost whose objective is at least `objective`.
  [[nodiscard]] Time cost_from(Time objective) const;
  [[nodiscard]] Time unit() const { return unit_; }
  [[nodiscard]] Time common_lag() const { return common_lag_; }

 private:
  void normalise();
  void group_into_types();

  std::vector<JobTimes> jobs_;
  std::vector<JobType> types_;
  Sequence slots_;  // the jobs, type by type
  Time unit_ = 0;
  Time common_lag_ = unbounded;
  Time horizon_ = 0;
};

}  // namespace flowlag
