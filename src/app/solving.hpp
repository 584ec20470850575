// A solve from the request to its files: reading, replanning, the search and writing.
//
// The phases are separate calls, so that a caller can show warnings, catch signals or measure
// memory between them. The time limit counts from the construction.
#pragma once

#include <chrono>

#include "app/outputs.hpp"
#include "app/search.hpp"
#include "replan/replan.hpp"

namespace flowlag {

class Solving {
 public:
  /// Checks the request and its files, and reads the jobs. Throws std::invalid_argument and
  /// std::system_error.
  Solving(const Source& source, const Request& request);

  [[nodiscard]] const Input& input() const { return *input_; }
  /// Those of the input, and about the orders of jobs that were given.
  [[nodiscard]] const Warnings& warnings() const { return warnings_; }
  /// The callback, the flag and the resources may still be changed. In a replanning too, the
  /// callback hears of the whole plan.
  [[nodiscard]] Options& options() { return options_; }

  [[nodiscard]] Planned run();
  /// In place of `run`: the plan of another process, which was ended for this reason after its
  /// `last` report, if it made one.
  [[nodiscard]] Planned salvage(std::optional<Progress> last, StopReason reason);

  [[nodiscard]] Written write(const Planned& planned, const GiveUp& give_up = nullptr) const;

 private:
  /// What the solver gets. Null if all jobs have started.
  [[nodiscard]] const Instance* open_jobs() const;
  [[nodiscard]] double seconds() const;
  [[nodiscard]] Planned finished(Result result) const;

  std::chrono::steady_clock::time_point started_ = std::chrono::steady_clock::now();
  Outputs outputs_;
  Search search_;
  std::optional<Replan> replan_;
  std::shared_ptr<const Input> input_;
  Warnings warnings_;
  Options options_;
};

}  // namespace flowlag
