#include "io/jobs/hours.hpp"

#include <algorithm>
#include <bitset>

#include <fmt/format.h>

#include "io/errors.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

constexpr int minutes_per_day = 24 * 60;
constexpr int minutes_per_week = 7 * minutes_per_day;

// Whether a machine is open in each minute from Monday 00:00.
using Week = std::bitset<minutes_per_week>;

std::string flag_for_machine(std::string_view name, std::size_t machine, std::string_view value) {
  return fmt::format("--{}{} {}", name, machine == 0 ? "" : std::to_string(machine),
                     in_quotes(value));
}

// With each kind of dash as "-", and no spaces around it.
std::string with_plain_dashes(std::string text) {
  for (const std::string_view dash : {"\u2013", "\u2014", "..", " to ", " -", "- "}) {
    for (std::size_t at = text.find(dash); at != std::string::npos; at = text.find(dash))
      text.replace(at, dash.size(), "-");
  }
  return text;
}

std::optional<int> minute_of_day(std::string_view text) {
  const auto time = parse_time_of_day(
      text.find(':') == std::string_view::npos ? std::string(text) + ":00" : std::string(text));
  if (!time || time->count() % 60'000 != 0) return std::nullopt;
  return static_cast<int>(time->count() / 60'000);
}

// Days, and then their hours, any number of times. Hours without days are for every day.
Week parse_shifts(const std::string& given) {
  constexpr const char* form = R"(write days and their hours, as in "Mon-Fri 06:00-22:00")";
  const std::string text = with_plain_dashes(given);
  Week open;
  std::bitset<7> days;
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
    const auto from = minute_of_day(first);
    const auto to = minute_of_day(last);
    if (!from || !to || dash == std::string_view::npos || *from == minutes_per_day)
      throw InputError(fmt::format("{} is neither days nor hours; {}", in_quotes(word), form));
    if (days.none()) days.set();
    timed = true;
    const int end = *to + (*to <= *from ? minutes_per_day : 0);
    for (int day = 0; day < 7; ++day) {
      for (int minute = *from; days[day] && minute < end; ++minute)
        open.set((day * minutes_per_day + minute) % minutes_per_week);
    }
  }
  if (!timed) throw InputError(form);
  return open;
}

// Within the week that starts at time 0.
DecimalSpans weekly_closures(const Week& open, const Timeline& timeline) {
  namespace chrono = std::chrono;
  const Moment zero = timeline.zero();
  const auto day = chrono::floor<chrono::days>(zero);
  const Moment monday = day - (chrono::weekday(day) - chrono::Monday);
  const Moment end = zero + chrono::weeks(1);
  DecimalSpans closed;
  for (Moment at = chrono::floor<chrono::minutes>(zero); at < end; at += chrono::minutes(1)) {
    if (open[(at - monday) / chrono::minutes(1) % minutes_per_week]) continue;
    const Decimal from = timeline.time(std::max(at, zero));
    if (closed.empty() || closed.back().second != from) closed.emplace_back(from, from);
    closed.back().second = timeline.time(std::min<Moment>(at + chrono::minutes(1), end));
  }
  return closed;
}

void read_shifts(const BookOptions& book, const Timeline& timeline, DecimalRules& rules,
                 Warnings& warnings) {
  std::array<Week, 3> open;
  for (std::size_t machine = 0; machine < open.size(); ++machine) {
    for (const std::string& text : book.shifts[machine]) {
      naming_file(flag_for_machine("shifts", machine, text), [&] {
        open[machine] |= parse_shifts(text);
        static_cast<void>(timeline.time(timeline.zero()));  // fails here, under the flag's name
      });
    }
  }
  for (std::size_t machine = 1; machine < open.size(); ++machine) {
    if ((open[0] & open[machine]).any()) {
      warnings.push_back(fmt::format(
          "--shifts{} adds to the hours of --shifts; to replace them, give --shifts1 and --shifts2",
          machine));
    }
    const Week all = open[0] | open[machine];
    if (all.none() || all.all()) continue;
    rules.recurring[machine - 1] = weekly_closures(all, timeline);
    rules.period = timeline.length(std::chrono::weeks(1));
  }
}

std::optional<Date> date_of_flag(std::string_view text) {
  const auto by_day = parse_date(text, false);
  const auto by_month = parse_date(text, true);
  if (by_day && by_month && by_day != by_month) {
    throw InputError(fmt::format("{} could be {} or {}; write one of those", in_quotes(text),
                                 date_text(by_day->day), date_text(by_month->day)));
  }
  return by_day ? by_day : by_month;
}

// A..B, or a day alone. After a date, B may be a time of day.
std::pair<Decimal, Decimal> parse_closure(std::string_view text, const Timeline& timeline,
                                          bool converted, Warnings& warnings) {
  const std::size_t dots = text.find("..");
  const std::string_view first = trim(text.substr(0, dots));
  const std::string_view last =
      dots == std::string_view::npos ? first : trim(text.substr(dots + 2));
  const std::optional<Date> start = date_of_flag(first);
  std::optional<Date> end = date_of_flag(last);
  if (const auto time = parse_time_of_day(last); start && time) {
    end = Date{start->day, time};
    if (end->end() < start->start()) end->day += std::chrono::days(1);
  }
  const auto from = start ? timeline.time(start->start()) : timeline.number(first);
  const auto to = end ? timeline.time(end->end()) : timeline.number(last);
  if (!from || !to || (dots == std::string_view::npos && from == to)) {
    throw InputError(
        R"(write a span such as 480..960, 8h..16h, 2026-03-04 or "2026-03-04 12:00..2026-03-05 06:00"; for the hours of every day, use --shifts)");
  }
  if (*from >= *to) throw InputError("a closure must end after it starts");
  const auto warn = [&](std::string_view reading) {
    warnings.push_back(fmt::format("the closure {} {}", in_quotes(text), reading));
  };
  if (end && !end->time && dots != std::string_view::npos)
    warn("includes its last day; add a time, such as 06:00, to end it sooner");
  if (!start && timeline.clock && parse_time_of_day(first))
    warn("is counted from --clock; for times of day, add their date");
  if (converted && timeline.unit != nullptr && parse_decimal(last))
    warn(
        fmt::format("is taken to be in {}, as the results are; it may name its unit, as in 8h..16h",
                    timeline.unit->name));
  return {std::max<Decimal>(0, *from), *to};
}

}  // namespace

void read_hours(const BookOptions& book, const Timeline& timeline, bool converted,
                DecimalRules& rules, Warnings& warnings) {
  read_shifts(book, timeline, rules, warnings);
  for (std::size_t machine = 0; machine < book.closed.size(); ++machine) {
    for (const std::string& list : book.closed[machine]) {
      std::vector<std::string_view> texts = words_of(list, ",;");
      if (texts.empty()) texts.emplace_back(list);  // to be refused
      for (const std::string_view text : texts) {
        const auto span = naming_file(flag_for_machine("closed", machine, list), [&] {
          return parse_closure(text, timeline, converted, warnings);
        });
        if (span.second <= 0) continue;
        if (machine != 2) rules.closed[0].push_back(span);
        if (machine != 1) rules.closed[1].push_back(span);
      }
    }
  }
  rules.pauses = !book.no_pauses;
  if (book.no_pauses && book.closed == BookOptions().closed && book.shifts == BookOptions().shifts)
    warnings.emplace_back("without --closed or --shifts, --no-pauses has no effect");
}

}  // namespace flowlag
