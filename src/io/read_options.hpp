// The flags for reading. Each works on every container and layout. Numbers count from 1.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "flowlag/instance.hpp"
#include "io/errors.hpp"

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
  std::string unit = {};       ///< of the times that name none
  std::string clock = {};      ///< when time 0 is, for dates among the jobs and in `book`
  std::string time_zone = {};  ///< a name or "none"; by default the computer's
  BookOptions book = {};
  std::string encoding = {};
  std::vector<std::string> ignore = {};  ///< columns that play no part, or "all" that are unused
  /// From a field to what 1 is in its column, such as "8h"; or "same" for the unit of p1.
  std::map<std::string, std::string> column_unit = {};
  std::vector<std::string> dates = {};  ///< how they are written: words of `date_forms`
  std::string midnight = {};  ///< "start" or "end": what of its day a due date at 00:00 is
  std::vector<std::string> empty = {};  ///< what stands in a column of dates for none
  std::string totals = {};              ///< "read" or "skip", for rows that may be totals
  std::string formulas = {};            ///< "stored", to trust a sheet whose formulas all give 0
  std::optional<int> round = std::nullopt;  ///< the decimal places to which times may be rounded
  std::string read_as = {};  ///< "0.1" for the meaning of the files that this release stored
  std::vector<std::string> keep = {};    ///< the columns that a plan carries, or "all"
  std::vector<std::string> forget = {};  ///< the flags of an earlier plan that hold no more
  std::string now = {};                  ///< the moment of a replanning
  bool replanning = false;               ///< whether there is one, though `now` may come later
  /// Jobs of an earlier plan. A precedence may name them even if the file has them no more.
  std::vector<std::string> departed = {};

  /// Release 0.1 took the likeliest reading where later ones ask, and used less of a file.
  [[nodiscard]] bool as_first_release() const { return !read_as.empty(); }

  [[nodiscard]] bool reads_facts() const { return replanning || !now.empty(); }

  /// Whether a flag holds a time, which may need `unit`.
  [[nodiscard]] bool has_times() const {
    return !ready.empty() || reads_facts() || book.closed != BookOptions().closed;
  }

  /// For input that fits two readings. Throws InputError with the flags for the likelier one.
  void ask(std::size_t line, const std::string& question, Flags answer) const {
    if (!as_first_release()) throw InputError(line, question, std::move(answer));
  }
};

inline constexpr std::string_view date_forms = "dmy mdy ymd serial unix pandas times durations";

}  // namespace flowlag
