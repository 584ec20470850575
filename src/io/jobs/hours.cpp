#include "io/jobs/hours.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "io/jobs/shifts.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

// Within the week that starts at time 0, as if the clocks were never changed.
DecimalSpans weekly_closures(const Week& open, const Timeline& timeline) {
  namespace chrono = std::chrono;
  const Moment zero = timeline.zone().shown_at(timeline.zero());
  const auto day = chrono::floor<chrono::days>(zero);
  const Moment monday = day - (chrono::weekday(day) - chrono::Monday);
  const Moment end = zero + chrono::weeks(1);
  DecimalSpans closed;
  for (Moment at = chrono::floor<chrono::minutes>(zero); at < end; at += chrono::minutes(1)) {
    if (open[(at - monday) / chrono::minutes(1) % minutes_per_week]) continue;
    const Decimal from = timeline.length(std::max(at, zero) - zero);
    if (closed.empty() || closed.back().second != from) closed.emplace_back(from, from);
    closed.back().second = timeline.length(std::min<Moment>(at + chrono::minutes(1), end) - zero);
  }
  return closed;
}

void read_shifts(const ReadOptions& options, const Timeline& timeline, DecimalRules& rules) {
  if (options.book.shifts == BookOptions().shifts) return;
  const std::array<Week, 2> open = open_minutes(options);
  naming_file("`--shifts`", [&] {
    for (std::size_t machine = 0; machine < open.size(); ++machine) {
      const DecimalSpans closed = weekly_closures(open.at(machine), timeline);
      if (open.at(machine).none() || closed.empty()) continue;
      rules.recurring.at(machine) = closed;
      rules.period = timeline.length(std::chrono::weeks(1));
    }
  });
}

// A..B, or a day alone. After a date, B may be a time of day.
std::pair<Decimal, Decimal> parse_closure(std::string_view text, const Timeline& timeline,
                                          Warnings& warnings) {
  const std::size_t dots = text.find("..");
  const std::string_view first = trim(text.substr(0, dots));
  const std::string_view last =
      dots == std::string_view::npos ? first : trim(text.substr(dots + 2));
  const std::optional<Date> start = timeline.date(first);
  std::optional<Date> end = timeline.date(last);
  if (const auto time = parse_time_of_day(last); start && time) {
    end = Date{start->day, time, start->offset};
    if (end->end() < start->start()) end->day += std::chrono::days(1);
  }
  // A data frame has no days, but only their first moments.
  if (end && dots == std::string_view::npos && end->time == std::chrono::hours(0))
    end->time.reset();
  const auto from = start ? timeline.start(*start) : timeline.number(first);
  const auto to = end ? timeline.end(*end) : timeline.number(last);
  if (!from || !to || (dots == std::string_view::npos && from == to)) {
    throw InputError(
        R"(write a span such as 480..960, 8h..16h, 2026-03-04 or "2026-03-04 12:00..2026-03-05 06:00"; for the hours of every day, use `--shifts`)");
  }
  if (*from >= *to) throw InputError("a closure must end after it starts");
  if (end && !end->time && dots != std::string_view::npos)
    warnings.push_back(fmt::format("the closure {} includes its last day", in_quotes(text)));
  return {std::max<Decimal>(0, *from), *to};
}

Decimal ready_time(const std::string& text, const Timeline& timeline, Warnings& warnings) {
  if (const auto number = timeline.number(text); number >= 0) return *number;
  std::optional<Date> date = timeline.date(text);
  if (const auto time = parse_time_of_day(text); time && timeline.clock()) {
    date = timeline.next(*time);
    if (!date) {
      throw InputError(
          fmt::format("{} could be a time of day that has passed, one of the next day, or a "
                      "duration; add its date, or write such as 90min",
                      in_quotes(text)));
    }
  }
  if (!date) {
    throw InputError(fmt::format(
        "{} is not a time from the start of the plan, such as 90, 90min or 1:30:00{}",
        in_quotes(text),
        timeline.clock() ? ", and is not a date" : "; a date or a time of day needs `--clock`"));
  }
  const Decimal time = timeline.start(*date);
  if (time < 0)
    warnings.push_back(fmt::format(
        "`--ready` {} is before `--clock`, so the machine is free from the start", trim(text)));
  return std::max<Decimal>(0, time);
}

}  // namespace

void read_hours(const ReadOptions& options, const Timeline& timeline, DecimalBook& book,
                Warnings& warnings) {
  const BookOptions& asked = options.book;
  DecimalRules& rules = book.rules;
  read_shifts(options, timeline, rules);
  for (std::size_t machine = 0; machine < asked.closed.size(); ++machine) {
    for (const std::string& list : asked.closed[machine]) {
      std::vector<std::string_view> texts = words_of(list, ",;");
      if (texts.empty()) texts.emplace_back(list);  // to be refused
      for (const std::string_view text : texts) {
        const auto span = naming_file(
            fmt::format("`--{}` {}", flag_for_machine("closed", machine), in_quotes(list)),
            [&] { return parse_closure(text, timeline, warnings); });
        if (span.second <= 0) continue;
        if (machine != 2) rules.closed[0].push_back(span);
        if (machine != 1) rules.closed[1].push_back(span);
      }
    }
  }
  rules.pauses = !asked.no_pauses;
  if (asked.no_pauses && asked.closed == BookOptions().closed &&
      asked.shifts == BookOptions().shifts)
    warnings.emplace_back("without `--closed` or `--shifts`, `--no-pauses` has no effect");
  for (std::size_t machine = 0; machine < options.ready.size(); ++machine)
    book.ready.at(machine) = naming_file(
        "`--ready`", [&] { return ready_time(options.ready[machine], timeline, warnings); });
}

}  // namespace flowlag
