// What the columns of facts say of each job, in the input's units from its time 0.
#pragma once

#include "results/plan.hpp"

namespace flowlag {

/// Of a setup and its operation on one machine.
template <typename Number>
struct ReportOf {
  std::optional<Number> setup = std::nullopt;  ///< its start
  std::optional<Number> start = std::nullopt;
  std::optional<Number> end = std::nullopt;
  std::optional<Number> left = std::nullopt;  ///< of the operation's work
  bool not_started = false;
  bool done = false;  ///< at a time that is not known

  [[nodiscard]] bool empty() const {
    return !setup && !start && !end && !left && !not_started && !done;
  }
};

struct JobReports {
  std::array<ReportOf<Decimal>, 2> machines = {};
  std::string place = {};  ///< the file and the line, for messages
};

/// By the jobs' names. What the plan says of an operation counts where today's file says nothing.
/// Throws InputError for cells that cannot be read, lie after `now` or contradict each other.
[[nodiscard]] std::map<std::string, JobReports> read_reports(const Input& today,
                                                             const std::string& file,
                                                             const Plan& old, Decimal now);

/// The moment of --now. Throws InputError.
[[nodiscard]] Decimal read_now(const Input& today);

}  // namespace flowlag
