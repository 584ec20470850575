// The flags for working hours, and jobs in memory, as the rules and dates of an instance.
#include "io/jobs/book.hpp"
#include "io/reader.hpp"
#include "io/scaling.hpp"
#include "results/clock.hpp"
#include "support/catch.hpp"

namespace flowlag {
namespace {

using Closures = std::vector<Closure>;

// Time 0 is on a Thursday.
Input in_hours(const BookOptions& book, const std::string& clock = "2026-03-05 06:00") {
  return parse_input("job,p1,p2\nA,3,9\n",
                     {.unit = "h", .clock = clock, .time_zone = "none", .book = book});
}

BookOptions with_shifts(const std::string& text) {
  BookOptions book;
  book.shifts[0] = {text};
  return book;
}

BookOptions with_closure(const std::string& text) {
  BookOptions book;
  book.closed[0] = {text};
  return book;
}

TEST_CASE("Shifts close the rest of the week from time 0") {
  const auto [text, closed] = GENERATE(table<std::string, Closures>({
      {"Mon-Fri 06:00-22:00", {{16, 24}, {40, 96}, {112, 120}, {136, 144}, {160, 168}}},
      {"monday \u2013 Friday 0:00 - 24:00", {{42, 90}}},
      {"Sun 22:00-06:00", {{0, 88}, {96, 168}}},
      {"Wed 22-8", {{2, 160}}},
      {"Sat-Mon 00:00-24:00", {{0, 42}, {114, 168}}},
      {"Thu,Sat 6-8,9-10; Fri 06:00-06:00", {{2, 3}, {4, 24}, {50, 51}, {52, 168}}},
      {"07:00-06:00", {{0, 1}, {24, 25}, {48, 49}, {72, 73}, {96, 97}, {120, 121}, {144, 145}}},
      {"00:00-24:00", {}},
  }));
  CAPTURE(text);
  const Input input = in_hours(with_shifts(text));
  const Rules& rules = input.instance.rules();
  CHECK(input.book);
  CHECK(input.warnings.empty());
  CHECK(rules.hours1.recurring == closed);
  CHECK(rules.hours2 == rules.hours1);
  CHECK(rules.period == (closed.empty() ? 0 : 168));
}

TEST_CASE("Closures are times, durations or dates") {
  const auto [text, closed, warns] = GENERATE(table<std::string, Closures, bool>({
      {"8..16,20..21", {{8, 16}, {20, 21}}, false},
      {"120min .. 1d", {{2, 24}}, false},
      {"2026-03-06", {{18, 42}}, false},
      {"2026-03-06..2026-03-07", {{18, 66}}, true},
      {"2026-03-05 22:00..05:00", {{16, 23}}, false},
      {"2026-01-01,2026-03-04 12:00..05.03.2026 08:00", {{0, 2}}, false},
  }));
  CAPTURE(text);
  const Input input = in_hours(with_closure(text));
  CHECK(input.instance.rules().hours1.closed == closed);
  CHECK(input.instance.rules().hours2.closed == closed);
  CHECK(input.warnings.size() == (warns ? 1 : 0));
}

TEST_CASE("Each machine adds its own hours, and a finer scale keeps them") {
  BookOptions book = with_shifts("Thu 6-22");
  book.objective = "makespan";
  book.shifts[2] = {"Thu 22-24"};
  book.closed[1] = {"1..2.5"};
  book.no_pauses = true;
  const Input input = [&] {
    DecimalBook finer = decimal_book(in_hours(book));
    finer.ready = {decimal_one / 4, 0};
    return with_book(in_hours(book), finer);
  }();
  CHECK(input.scale.places == 2);
  CHECK(input.instance.rules() == Rules{.objective = Objective::makespan,
                                        .hours1 = {{{100, 250}}, {{1600, 16800}}},
                                        .hours2 = {{}, {{1800, 16800}}},
                                        .period = 16800,
                                        .pauses = false});
  CHECK(input.asked.book == book);
  book.shifts[2] = {"Thu 6-14"};
  CHECK_THROWS_WITH(in_hours(book), mentions("`--shifts2` adds to the hours of `--shifts`"));
}

TEST_CASE("Hours that cannot be read are refused") {
  for (const char* const text : {"", "Mon-Fri", "6-14 Mon", "Mon 6", "Mon 6-25", "T 6-14"})
    CHECK_THROWS_WITH(in_hours(with_shifts(text)), mentions("Mon-Fri 06:00-22:00"));
  for (const char* const text : {"", "8", "8..", "12:00..13:00", "2026-03-06 12:00", "8-16"})
    CHECK_THROWS_WITH(in_hours(with_closure(text)), mentions("480..960"));
  CHECK_THROWS_WITH(in_hours(with_closure("9..8")), mentions("end after it starts"));
  CHECK_THROWS_WITH(in_hours(with_closure("3/6/2026")), mentions("could be"));
  CHECK_THROWS_WITH(in_hours(with_closure("1..1e12")), mentions("limit"));
  CHECK_THROWS_WITH(in_hours(with_shifts("6-14"), ""), mentions("--clock"));
  CHECK_THROWS_WITH(parse_input("p1,p2\n3,9\n", {.book = with_closure("1h..2h")}),
                    mentions("--unit"));
}

TEST_CASE("A job is not rounded to fit its hours") {
  BookOptions book = with_shifts("6-14");
  book.no_pauses = true;
  CHECK_THROWS_WITH(
      parse_input("p1,p2\n1,1\n8.25,1\n", {.unit = "h", .clock = "2026-03-05", .book = book}),
      mentions("line 3: job 2: it never fits"));
}

TEST_CASE("Jobs in memory take texts as cells") {
  const std::vector<DecimalJob> jobs(3, {.name = "", .p1 = decimal_one, .p2 = decimal_one});
  const ReadOptions options{.unit = "h", .clock = "2026-03-05 06:00"};
  CHECK_FALSE(input_of(jobs, {}, options, {time_unit("h")}).book);
  const Input input = input_of(jobs,
                               {{"weight", {"0.5", "2", "1"}},
                                {"due", {"2026-03-04", "90 min", ""}},
                                {"after", {"", "", "1,2"}}},
                               options, {time_unit("h")});
  const std::vector<Job>& read = input.instance.jobs();
  CHECK(input.book);
  CHECK(input.objective_scale().places == 2);
  CHECK(read[0].weight == 5);
  CHECK(read[0].due == -60);
  CHECK(read[1].due == 15);
  CHECK_FALSE(read[2].due.has_value());
  CHECK(input.instance.rules().before == std::vector<Precedence>{{0, 2}, {1, 2}});
  CHECK(Clock(input.timeline(), input).text(-60) == "2026-03-05 00:00");
  CHECK_THROWS_WITH(input_of(jobs, {{"due", {"1"}}}, options, {}), mentions("3 jobs"));
}

}  // namespace
}  // namespace flowlag
