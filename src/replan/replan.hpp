// A new plan in the middle of an old one.
//
// The jobs that have started are the first of the sequence. Their ends follow from the state of the
// shop, and all that the others feel of them is when the machines are free. So the rest is an
// instance like any other, and its bound and its proof hold for the whole.
#pragma once

#include "flowlag/solve.hpp"
#include "model/stop.hpp"
#include "replan/old_plan.hpp"
#include "replan/started.hpp"

namespace flowlag {

class Replan {
 public:
  /// `today` is from `read_like`, for this request and that `file`. Throws InputError.
  Replan(Input today, const std::string& file, const Plan& old, const Request& request);

  /// With steps of time that are fine enough for the old plan, and with the warnings about it.
  [[nodiscard]] const Input& whole() const { return whole_; }
  /// Empty if all jobs have started.
  [[nodiscard]] const std::optional<Input>& rest() const { return rest_; }

  /// Adds the frozen jobs, the recorded last ones and a start to the options for the rest.
  void prepare(Options& options) const;
  /// From the progress with the rest to that with the whole, whose sequence is kept in `sequence`.
  [[nodiscard]] Progress of_whole(Progress rest, Sequence& sequence) const;
  /// The reverse.
  [[nodiscard]] Progress of_rest(Progress whole, Sequence& sequence) const;
  /// From the result for the rest, if there is one, to that for the whole.
  [[nodiscard]] std::pair<Result, Occasion> joined(Result rest, const StopCheck& stop) const;

 private:
  void freeze(const std::string& text, const std::vector<std::optional<Time>>& planned_starts);
  [[nodiscard]] Time cost_of_started() const;
  /// Returns the objective that it gave up, if it did.
  std::optional<Time> hold_still(Result& rest, const StopCheck& stop) const;
  [[nodiscard]] Occasion occasion(const Result& whole) const;

  Input whole_;
  Plan old_;
  std::optional<double> worth_;
  Started started_;
  Sequence others_;  // the jobs of the rest, as the whole numbers them
  std::optional<Input> rest_;
  Sequence old_order_;  // of the rest, as are the next
  Sequence frozen_;
  Sequence last_;
};

}  // namespace flowlag
