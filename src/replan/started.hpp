// The jobs that have started, timed to their ends. Those that wait for machine 2 go on in their
// order on machine 1, as early as today's rules allow.
#pragma once

#include "replan/shop.hpp"
#include "results/occasion.hpp"

namespace flowlag {

struct Started {
  Past past;
  std::vector<ScheduledJob> schedule;  ///< of the started jobs that today's file has
  std::map<JobId, std::array<Time, 2>> setup_starts;
  std::vector<std::string> finished;  ///< the names of those that are done
  std::vector<std::string> notes;
};

/// Throws InputError if what is left of a job does not fit the working hours.
[[nodiscard]] Started finish_started(const Shop& shop, const Input& today);

}  // namespace flowlag
