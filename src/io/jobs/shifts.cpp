#include "io/jobs/shifts.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/jobs/dates.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

constexpr int noon = minutes_per_day / 2;

using Days = std::bitset<7>;

// Open from one minute after the start of each of the days to another.
struct Shift {
  Days days;
  int from = 0;
  int to = 0;

  [[nodiscard]] Week week() const {
    Week open;
    for (int day = 0; day < 7; ++day) {
      for (int minute = from; days[day] && minute < to; ++minute)
        open.set((day * minutes_per_day + minute) % minutes_per_week);
    }
    return open;
  }
};
using Shifts = std::vector<Shift>;

Week week_of(const Shifts& shifts) {
  Week open;
  for (const Shift& shift : shifts) open |= shift.week();
  return open;
}

std::string days_text(Days days) {
  constexpr std::array names{"Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"};
  std::vector<std::string> runs;
  for (std::size_t day = 0; day < 7; ++day) {
    if (!days[day]) continue;
    const std::size_t first = day;
    while (day < 6 && days[day + 1]) ++day;
    runs.push_back(first == day ? names.at(day)
                                : fmt::format("{}-{}", names.at(first), names.at(day)));
  }
  return fmt::to_string(fmt::join(runs, ","));
}

// In a form that has only one reading.
std::string shifts_text(const Shifts& shifts) {
  std::vector<std::string> entries;
  for (auto [days, from, to] : shifts) {
    if (days.none()) continue;
    if (from >= minutes_per_day) days = days << 1 | days >> 6;
    const int end = (to - 1) % minutes_per_day + 1;
    entries.push_back(fmt::format("{} {:02}:{:02}-{:02}:{:02}", days_text(days), from / 60 % 24,
                                  from % 60, end / 60, end % 60));
  }
  return fmt::to_string(fmt::join(entries, "; "));
}

// With each kind of dash as "-", and no spaces around it or before am and pm.
std::string with_plain_dashes(std::string text) {
  using Change = std::pair<std::string_view, std::string_view>;
  for (const auto& [was, is] : {Change{"\u2013", "-"},
                                {"\u2014", "-"},
                                {"..", "-"},
                                {" to ", "-"},
                                {" -", "-"},
                                {"- ", "-"},
                                {" am", "am"},
                                {" pm", "pm"},
                                {" AM", "am"},
                                {" PM", "pm"}}) {
    for (std::size_t at = 0; (at = text.find(was)) != std::string::npos;)
      text.replace(at, was.size(), is);
  }
  return text;
}

struct Hour {
  int minute = 0;
  bool either_half = false;  // as 5 or 5:30 is, and 05:30 and 5pm are not
};

std::optional<Hour> hour_in(std::string_view text) {
  if (text.empty()) return std::nullopt;
  const bool bare = std::ranges::all_of(text, is_digit);
  const auto time = parse_time_of_day(fmt::format("{}{}", text, bare ? ":00" : ""));
  if (!time || time->count() % 60'000 != 0) return std::nullopt;
  const auto minute = static_cast<int>(time->count() / 60'000);
  return Hour{minute, text[0] != '0' && is_digit(text.back()) && minute < noon};
}

// The text by its letter, and as people may mean it.
struct Readings {
  Shifts literal;
  Shifts meant;

  // Hours that follow others under the same days are later than those, if that can be.
  void add(Days days, Hour from, Hour to, bool follows) {
    literal.push_back(
        {days, from.minute, to.minute + (to.minute <= from.minute ? minutes_per_day : 0)});
    const int earliest = follows ? meant.back().to : 0;
    const bool past_midnight =
        follows && earliest >= minutes_per_day && from.minute < meant.back().from;
    int start = from.minute + (past_midnight ? minutes_per_day : 0);
    const bool afternoon = follows && start < meant.back().from && start + noon >= earliest;
    if (from.either_half && afternoon) start += noon;
    // The night of 22-6 is plain, but 9-5 and 12-8 may end in the afternoon.
    const bool short_day =
        to.either_half && (from.either_half || start < noon + 60) && to.minute + noon > start;
    int end = to.minute + (short_day && to.minute <= start ? noon : 0);
    while (end <= start) end += minutes_per_day;
    meant.push_back({days, start, end});
  }
};

// Days, and then their hours, any number of times. Hours without days are for every day.
Readings parse_shifts(const std::string& given) {
  constexpr const char* form = R"(write days and their hours, as in "Mon-Fri 06:00-22:00")";
  const std::string text = with_plain_dashes(given);
  Readings readings;
  Days days;
  bool timed = false;  // the last word gave hours
  for (const std::string_view word : words_of(text, " ,;")) {
    const std::size_t dash = word.find('-');
    const std::string_view first = word.substr(0, dash);
    const std::string_view last = word.substr(dash + 1);
    if (const auto from = weekday_named(first), to = weekday_named(last); from && to) {
      if (std::exchange(timed, false)) days.reset();
      for (int day = *from; day <= *to + (*to < *from ? 7 : 0); ++day) days.set(day % 7);
      continue;
    }
    const auto from = hour_in(first);
    const auto to = hour_in(last);
    if (!from || !to || dash == std::string_view::npos || from->minute == minutes_per_day)
      throw InputError(fmt::format("{} is neither days nor hours; {}", in_quotes(word), form));
    if (days.none()) days.set();
    readings.add(days, *from, *to, std::exchange(timed, true));
  }
  if (!timed) throw InputError(form);
  return readings;
}

// The general hours without the days on which special ones overlap them, and so may be meant in
// their place. In one list, those are the special ones that have some of the days only.
Shifts with_exceptions(Shifts general, const Shifts& special, bool one_list) {
  for (Shift& shift : general) {
    const Shift whole = shift;
    for (const Shift& other : special) {
      const bool fewer_days = other.days != whole.days && (other.days & ~whole.days).none();
      if ((fewer_days || !one_list) && other.from < whole.to && whole.from < other.to)
        shift.days &= ~other.days;
    }
  }
  return general;
}

// All values of one flag.
class ShiftFlag {
 public:
  ShiftFlag(const ReadOptions& options, std::size_t machine)
      : options_(options),
        name_(flag_for_machine("shifts", machine)),
        texts_(options.book.shifts.at(machine)) {
    for (const std::string& text : texts_) {
      naming_file(fmt::format("`--{}` {}", name_, in_quotes(text)), [&] { add(text); });
    }
    if (texts_.empty()) return;
    naming_file(fmt::format("`--{}` {}", name_, in_quotes(fmt::to_string(fmt::join(texts_, "; ")))),
                [&] { check_entries(); });
  }

  [[nodiscard]] const Shifts& shifts() const { return shifts_; }

  [[nodiscard]] Flags replaced_by(const Shifts& shifts) const {
    Flags flags;
    for (const std::string& text : texts_) flags.push_back({name_, "", text});
    if (week_of(shifts).any()) flags.push_back({name_, shifts_text(shifts)});
    return flags;
  }

 private:
  void add(const std::string& text) {
    const auto [literal, meant] = parse_shifts(text);
    if (week_of(literal) != week_of(meant)) {
      options_.ask(0,
                   fmt::format("this could be \"{}\" or \"{}\"; write one of those",
                               shifts_text(meant), shifts_text(literal)),
                   {{name_, shifts_text(meant), text}});
    }
    shifts_.insert(shifts_.end(), literal.begin(), literal.end());
  }

  void check_entries() const {
    Shifts meant = with_exceptions(shifts_, shifts_, true);
    if (week_of(meant) != week_of(shifts_)) {
      options_.ask(0,
                   fmt::format("entries add up, so none can shorten a day; for that, write \"{}\"",
                               shifts_text(meant)),
                   replaced_by(meant));
    }
    meant = shifts_;
    for (auto shift = meant.rbegin(); shift != meant.rend(); ++shift) {
      const Shift own = std::exchange(*shift, {});
      if (week_of(meant) == week_of(shifts_))
        options_.ask(0,
                     fmt::format("\"{}\" adds nothing to the other entries; leave it out",
                                 shifts_text({own})),
                     replaced_by(meant));
      *shift = own;
    }
  }

  const ReadOptions& options_;
  std::string name_;
  std::vector<std::string> texts_;
  Shifts shifts_;
};

}  // namespace

std::string flag_for_machine(std::string_view name, std::size_t machine) {
  return fmt::format("{}{}", name, machine == 0 ? "" : std::to_string(machine));
}

std::array<Week, 2> open_minutes(const ReadOptions& options) {
  const std::array flags{ShiftFlag(options, 0), ShiftFlag(options, 1), ShiftFlag(options, 2)};
  std::array<Week, 2> open;
  std::array<Shifts, 2> meant;
  const Shifts& common = flags[0].shifts();
  for (std::size_t machine = 0; machine < 2; ++machine) {
    const Shifts& own = flags.at(machine + 1).shifts();
    open.at(machine) = week_of(common) | week_of(own);
    meant.at(machine) = with_exceptions(common, own, false);
    meant.at(machine).insert(meant.at(machine).end(), own.begin(), own.end());
  }
  for (std::size_t machine = 0; machine < 2; ++machine) {
    const bool adds_nothing =
        !flags.at(machine + 1).shifts().empty() && open.at(machine) == week_of(common);
    if (week_of(meant.at(machine)) == open.at(machine) && !adds_nothing) continue;
    Flags answer = flags[0].replaced_by({});
    for (const std::size_t each : {0, 1})
      std::ranges::copy(flags.at(each + 1).replaced_by(meant.at(each)), std::back_inserter(answer));
    options.ask(0,
                fmt::format("`--shifts{}` adds to the hours of `--shifts`, and cannot shorten "
                            "them; for other hours, give `--shifts1` and `--shifts2` in its place",
                            machine + 1),
                answer);
  }
  return open;
}

}  // namespace flowlag
