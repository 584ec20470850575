// The state of the shop at the moment of a replanning: which work is done, under way or not begun.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "model/book.hpp"
#include "replan/reports.hpp"

namespace flowlag {

/// A setup or an operation that has begun.
struct Work {
  Time start = 0;
  Time end = 0;
  std::optional<Time> left = std::nullopt;  ///< if it is under way; it then ends by today's hours
};

/// A job's setup and operation on one machine.
struct Visit {
  // In the old plan.
  std::optional<Time> planned_setup = std::nullopt;
  std::optional<Time> planned_start = std::nullopt;
  std::optional<Time> planned_end = std::nullopt;
  ReportOf<Time> report = {};
  // In today's file. Those of a cancelled order are what the old plan shows.
  Time setup_length = 0;
  Time length = 0;
  // In the shop.
  std::optional<Work> setup = std::nullopt;
  std::optional<Work> operation = std::nullopt;
  bool as_planned = false;  ///< whether nothing shows that the operation's times were changed
};

struct ShopJob {
  std::string name;
  JobId id = -1;           ///< in today's file, or -1 if it is gone
  std::string place = {};  ///< where its row is, for messages
  Time lag = 0;
  Time release = 0;
  std::array<Visit, 2> visits = {};
};

/// One machine's working hours. Work that has begun may always pause.
struct MachineHours {
  Calendar planned;  ///< as the old plan knew them, with its rule on pauses
  Calendar past;     ///< those, less each closure that is known today
  Calendar today;
};

struct Shop {
  Time now = 0;
  Time last_now = 0;               ///< of the replanning before
  std::vector<ShopJob> jobs = {};  ///< in the old plan's order, and then those that it lacks
  /// For each machine, the jobs whose setup or operation has begun, in that order.
  std::array<std::vector<std::size_t>, 2> begun = {};
  std::vector<std::string> notes = {};
};

/// What is assumed of work that no fact speaks of.
enum class Unreported : std::uint8_t { ask, as_planned, not_started };

/// Finds what has begun on machine 0 or 1, which takes machine 0 first. Facts stand, and the old
/// plan was followed around them as far as it could be. Throws InputError if a fact leaves it open
/// whether other work was done.
void retrace(Shop& shop, std::size_t machine, const MachineHours& hours, Unreported unreported);

}  // namespace flowlag
