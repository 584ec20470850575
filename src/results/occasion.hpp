// How a plan came about, where that is more than a solve of a file.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "flowlag/schedule.hpp"
#include "io/json.hpp"
#include "results/clock.hpp"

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

/// A rule that the past has broken, or left no way to keep.
struct Breach {
  std::string job;
  std::string rule;  ///< deadline, max_lag, lag, release, precedence or overlap
  std::string text;
};

/// Of a setup or an operation that is under way.
struct WorkLeft {
  std::string job;
  std::string work;  ///< setup1, p1, setup2 or p2
  Time left = 0;
};

/// An order that is gone from the file, and still has the machines to hold.
struct Cancelled {
  std::string job;
  std::array<std::optional<Time>, 6> times;   ///< in the order of `plan_times`
  std::optional<Time> setup2 = std::nullopt;  ///< its length, which a wait after it would hide
};

/// What a new plan in the middle of an old one takes as given.
struct Past {
  Time now = 0;
  Ready free = {};        ///< from when the machines take the other jobs
  Sequence started = {};  ///< the first of the sequence, with times that the solve did not choose
  std::vector<WorkLeft> left = {};
  std::vector<Cancelled> cancelled = {};
  std::vector<Breach> breaches = {};
  int done = 0;  ///< of the old plan's jobs, whether the file still has them or not
  int under_way = 0;
  std::optional<Time> best =
      std::nullopt;  ///< the objective of a plan that was not worth its changes
};

struct Occasion {
  std::optional<Clock> clock = std::nullopt;
  bool given = false;  ///< whether the order is the user's, so that there is no bound
  std::optional<Changes> changes = std::nullopt;
  std::optional<Past> past = std::nullopt;
};

[[nodiscard]] std::string breach_text(const Breach& breach);
/// What follows a status, such as ", but the past breaks 2 rules". Empty if it breaks none.
[[nodiscard]] std::string breaches_text(const Occasion& occasion);

/// An object on one line, as is the next.
[[nodiscard]] std::string past_json(const Input& input, const Past& past);
[[nodiscard]] std::string changes_json(const Input& input, const Changes& changes);

/// The inverses. `broken` is the result's list of the breaches in words. They throw InputError.
[[nodiscard]] Past past_from(const Input& input, const Json& replan, const Json& broken);
[[nodiscard]] Changes changes_from(const Input& input, const Json& changes);

/// Labels with their texts, for a summary. Lists end after `most` names.
[[nodiscard]] std::vector<std::pair<std::string, std::string>> occasion_lines(
    const Input& input, const Solution& solution, const Occasion& occasion, std::size_t most);

}  // namespace flowlag
