// The flags for reading. Each works on every container and layout. Numbers count from 1.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "flowlag/instance.hpp"

namespace flowlag {

/// What is asked of an order book, as the user wrote it. A result records it for `check`.
struct BookOptions {
  std::string objective = {};  ///< completion, tardiness, late-jobs or makespan; empty if not given
  std::string weights = {};    ///< what each value of the weight's column stands for: 1=10,2=3
  std::vector<std::vector<std::string>> before = {};  ///< names, each earlier than the next
  /// For both machines, for machine 1 and for machine 2.
  std::array<std::vector<std::string>, 3> closed = {};
  std::array<std::vector<std::string>, 3> shifts = {};
  bool no_pauses = false;

  bool operator==(const BookOptions&) const = default;
};

struct ReadOptions {
  /// By default windows if there is a max_lag, else min.
  std::optional<LagKind> lags = std::nullopt;
  std::string sheet = {};    ///< a name or a number
  std::string decimal = {};  ///< "point" or "comma"
  std::optional<int> instance = std::nullopt;
  std::vector<int> machines = {};
  std::optional<int> lag_machine = std::nullopt;
  std::string rows = {};  ///< "jobs" or "machines": what each row holds
  /// From a field such as "p1" to a heading, a number or "none".
  std::map<std::string, std::string> columns = {};
  /// Whether a first row of numbers holds sizes or labels, and no times.
  std::optional<bool> header = std::nullopt;
  std::string hidden_rows = {};  ///< "read" or "skip", for those of a sheet
  /// When the two machines are free, as the user wrote it; empty for 0.
  std::vector<std::string> ready = {};
  std::string unit = {};  ///< of the times that name none
  /// Whether advice on --columns should show Python's form of it too.
  bool from_python = false;
  std::string clock = {};  ///< when time 0 is, for dates among the jobs and in `book`
  BookOptions book = {};
  std::vector<std::string> keep = {};  ///< the columns that a plan carries, or "all"
  /// Jobs of an earlier plan. A precedence may name them even if the file has them no more.
  std::vector<std::string> departed = {};
};

}  // namespace flowlag
