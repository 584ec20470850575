// A new plan in the middle of an old one.
//
// Both machines keep one order, so the jobs that have started are the first of the sequence. They
// keep their times, and all that the others feel of them is when the machines are free. So the
// rest is an instance like any other, and its bound and its proof hold for the whole.
#pragma once

#include "flowlag/solve.hpp"
#include "replan/old_plan.hpp"

namespace flowlag {

class Replan {
 public:
  /// `now` and `freeze` are as the user wrote them; the second may be empty. Throws InputError.
  Replan(Input today, const OldPlan& old, const std::string& now, const std::string& freeze);

  /// With steps of time that are fine enough for the old plan, and with the warnings about it.
  [[nodiscard]] const Input& whole() const { return whole_; }
  /// Empty if all jobs have started.
  [[nodiscard]] const std::optional<Input>& rest() const { return rest_; }

  /// Adds the frozen jobs and a start to the options for the rest.
  void prepare(Options& options) const;
  /// From the result for the rest, if there is one, to that for the whole.
  [[nodiscard]] Result joined(Result rest) const;
  [[nodiscard]] Occasion occasion(const Result& whole) const;

 private:
  void keep_started();
  void warn(const PlanRow& row, const std::string& text);
  [[nodiscard]] std::string time_text(Time time) const;
  [[nodiscard]] std::optional<ScheduledJob> kept_times(const PlanRow& row, JobId id, Ready free);
  void compare_with_today(const PlanRow& row, const ScheduledJob& kept);

  Input whole_;
  std::string name_;  // of the old plan
  Plan old_;
  Past past_;
  std::vector<ScheduledJob> started_;
  std::optional<Input> rest_;
  Sequence old_order_;  // of the rest, as is the next
  Sequence frozen_;
};

}  // namespace flowlag
