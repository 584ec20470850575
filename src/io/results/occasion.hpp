// How a plan came about, where that is more than a solve of a file.
#pragma once

#include <string>
#include <vector>

#include "flowlag/schedule.hpp"
#include "io/results/clock.hpp"

namespace flowlag {

/// From another plan to this one. The lists are of jobs' names.
struct Changes {
  std::vector<std::string> added = {};
  std::vector<std::string> gone = {};
  std::vector<std::string> moved = {};  ///< as few as explain the new order
  std::vector<std::string> now_late = {};
  std::vector<std::string> no_longer_late = {};
  int later = 0;  ///< how many jobs end later
  int earlier = 0;
  /// What the other plan's order costs here, if it has the same jobs.
  std::optional<Time> other_objective = std::nullopt;
};

/// What a new plan in the middle of an old one takes as given.
struct Past {
  Time now = 0;
  Ready free = {};        ///< from when the machines take the other jobs
  Sequence started = {};  ///< the first of the sequence, with times that the solve did not choose
  int done = 0;           ///< of the old plan's jobs, whether the file still has them or not
  int under_way = 0;
};

struct Occasion {
  std::optional<Clock> clock = std::nullopt;
  bool given = false;  ///< whether the order is the user's, so that there is no bound
  std::optional<Changes> changes = std::nullopt;
  std::optional<Past> past = std::nullopt;
  bool records_flags = false;  ///< also for the plain problem, so that a replan needs none
};

/// An object on one line.
[[nodiscard]] std::string changes_json(const Input& input, const Changes& changes);

/// Labels with their texts, for a summary. Lists end after `most` names.
[[nodiscard]] std::vector<std::pair<std::string, std::string>> occasion_lines(
    const Input& input, const Solution& solution, const Occasion& occasion, std::size_t most);

}  // namespace flowlag
