#include "io/option_table.hpp"

#include <algorithm>

#include "io/option_values.hpp"
#include "system/files.hpp"

namespace flowlag {
namespace {

using Slot = OptionRow::Slot;
using Text = std::string_view;

template <auto member>
Slot own(ReadOptions& options) {
  return &(options.*member);
}

template <auto member>
Slot of_book(ReadOptions& options) {
  return &(options.book.*member);
}

template <auto member, std::size_t machine>
Slot of_machine(ReadOptions& options) {
  return &(options.book.*member)[machine];
}

template <auto member>
void as_text(Request& request, Text text) {
  request.*member = text;
}

template <auto member>
void as_path(Request& request, Text text) {
  request.*member = path_of(text);
}

template <auto member>
void as_plan(Request& request, Text text) {
  request.*member = GivenPlan{std::string(text)};
}

template <auto member>
void as_amount(Request& request, Text text) {
  request.solving.*member = amount(text);
}

template <auto member>
void as_count(Request& request, Text text) {
  request.solving.*member = whole<std::uint64_t>(text, 0);
}

void take_threads(Request& request, Text text) {
  constexpr int most_threads = 1024;
  request.solving.threads = whole(text, 0, most_threads);
}

void take_bound(Request& request, Text text) {
  request.solving.bound = text == "pmtn" ? Bound::pmtn : Bound::network;
}

void take_now(Request& request, Text text) {
  request.reading.now = text;
}

void take_worth(Request& request, Text text) {
  request.worth = share(text);
}

void take_output(Request& request, Text text) {
  request.outputs.push_back(path_of(text));
}

// A row for an option that says what to do with the jobs, and not how to read them.
constexpr OptionRow of_run(Text name, Text value_name, unsigned commands, Text help,
                           void (*take)(Request&, Text), Text choices = {}, unsigned traits = 0) {
  return {name, value_name, "Options", help, nullptr, traits, choices, commands, take};
}

using enum OptionRow::Command;
constexpr unsigned shop = OptionRow::of_shop;
constexpr unsigned repeated = OptionRow::repeats;
constexpr unsigned listed_values = OptionRow::repeats | OptionRow::splits;
constexpr std::string_view for_shop = "The shop";
constexpr std::string_view for_books = "Order books";
constexpr std::string_view for_reading = "Reading";

// Those for reading come first.
constexpr auto option_table = std::to_array<OptionRow>({
    {"lags", "KIND", for_shop, "min (default), exact, or window (default with a max_lag column)",
     own<&ReadOptions::lags>, shop | OptionRow::unrecorded},
    {"ready", "A,B", for_shop,
     "When machines 1 and 2 are free; default 0,0; with --clock also 11:00",
     own<&ReadOptions::ready>, shop | OptionRow::splits | OptionRow::unrecorded},
    {"objective", "KIND", for_books,
     "completion, tardiness, late-jobs or makespan; default: tardiness if there are due dates, "
     "else completion",
     of_book<&BookOptions::objective>, shop},
    {"weights", "LIST", for_books, "Such as 1=10,2=3,3=1, with --columns weight=Priority",
     of_book<&BookOptions::weights>},
    {"before", "A,B", for_books, "Job A is earlier in the sequence than B; repeatable",
     of_book<&BookOptions::before>, shop | repeated},
    {"closed", "A..B", for_books, "The machines are closed between two times or dates; repeatable",
     of_machine<&BookOptions::closed, 0>, shop | repeated},
    {"closed1", "A..B", for_books, "The same for machine 1 only",
     of_machine<&BookOptions::closed, 1>, shop | repeated},
    {"closed2", "A..B", for_books, "The same for machine 2 only",
     of_machine<&BookOptions::closed, 2>, shop | repeated},
    {"shifts", "HOURS", for_books, R"(Such as "Mon-Fri 06:00-22:00", with --clock; repeatable)",
     of_machine<&BookOptions::shifts, 0>, shop | repeated},
    {"shifts1", "HOURS", for_books, "The same for machine 1 only",
     of_machine<&BookOptions::shifts, 1>, shop | repeated},
    {"shifts2", "HOURS", for_books, "The same for machine 2 only",
     of_machine<&BookOptions::shifts, 2>, shop | repeated},
    {"no-pauses", "", for_books, "Each setup and operation must fit between two closures",
     of_book<&BookOptions::no_pauses>, shop},
    {"clock", "START", for_shop,
     R"(When time 0 is, such as "2026-03-02 06:00", for dates in jobs and plans)",
     own<&ReadOptions::clock>, shop},
    {"time-zone", "ZONE", for_shop, "Such as Europe/Berlin, or none; default: the computer's",
     own<&ReadOptions::time_zone>, shop},
    {"unit", "UNIT", for_reading, "ms, s, min, h, d or weeks, where the input names none",
     own<&ReadOptions::unit>, shop},
    {"column-unit", "LIST", for_reading, "What 1 is in single columns, such as lag=8h,due=d",
     own<&ReadOptions::column_unit>, repeated},
    {"columns", "LIST", for_reading,
     "Such as job=Order,p1=Saw,lag=Dry,p2=Paint; by heading or number from 1",
     own<&ReadOptions::columns>, repeated},
    {"ignore", "COLUMNS", for_reading, "Leave these columns out; all: every one that is not used",
     own<&ReadOptions::ignore>, listed_values},
    {"keep", "COLUMNS", for_reading, "Carry these columns into the schedule, or all",
     own<&ReadOptions::keep>, listed_values},
    {"dates", "FORMS", for_reading,
     "dmy, mdy or ymd; numbers as serial, unix or pandas; 09:15 as times; or durations",
     own<&ReadOptions::dates>, listed_values, date_forms},
    {"midnight", "WHAT", for_reading, "start or end: what of its day a due date at 00:00 means",
     own<&ReadOptions::midnight>, 0, "start end"},
    {"empty", "DATES", for_reading, "What stands for no date, such as 1900-01-01",
     own<&ReadOptions::empty>, listed_values},
    {"totals", "WHAT", for_reading, "read or skip: rows that could be jobs or totals",
     own<&ReadOptions::totals>, 0, "read skip"},
    {"round", "PLACES", for_reading, "Allow times to be rounded, to at most so many decimals",
     own<&ReadOptions::round>, shop},
    {"sheet", "NAME", for_reading, "The sheet of a workbook, by name or number",
     own<&ReadOptions::sheet>},
    {"hidden-rows", "WHAT", for_reading, "read or skip: a sheet's hidden rows",
     own<&ReadOptions::hidden_rows>, 0, "read skip"},
    {"formulas", "stored", for_reading, "Trust a sheet whose formulas all give 0",
     own<&ReadOptions::formulas>, 0, "stored"},
    {"encoding", "NAME", for_reading, "Such as windows-1251; default: detected",
     own<&ReadOptions::encoding>},
    {"decimal", "MARK", for_reading, "point or comma, where 1,234 could be either",
     own<&ReadOptions::decimal>, 0, "point comma"},
    {"instance", "N", for_reading, "The instance of a benchmark file, from 1",
     own<&ReadOptions::instance>},
    {"machines", "A,B", for_reading, "Two of three or more machines, from 1",
     own<&ReadOptions::machines>, repeated},
    {"lag-machine", "C", for_reading, "The machine whose times are the lags",
     own<&ReadOptions::lag_machine>},
    {"rows", "WHAT", for_reading, "jobs or machines: what each row holds", own<&ReadOptions::rows>,
     0, "jobs machines"},
    {"header", "yes|no", for_reading, "Whether a first row of numbers holds sizes or labels",
     own<&ReadOptions::header>, 0, "yes no"},
    {"read-as", "0.1", for_reading, "Read as that release did, for what it stored",
     own<&ReadOptions::read_as>, shop, "0.1"},
    {"forget", "FLAGS", for_reading,
     "Drop what --replan or --against records of these, such as closed,shifts1",
     own<&ReadOptions::forget>, listed_values | OptionRow::unrecorded},
    {"departed", "JOBS", "", "", own<&ReadOptions::departed>, OptionRow::hidden},

    of_run("time-limit", "S", solve | heuristic | bound | check, "Stop after so many seconds",
           as_amount<&Options::time_limit>),
    of_run("time-limit", "S", study, "Seconds per instance; default 60",
           as_amount<&Options::time_limit>),
    of_run("memory-limit", "MB", solve | bound | check | study,
           "Default: half of what the machine or container allows",
           as_amount<&Options::memory_limit>),
    of_run("threads", "N", solve | check | study, "Default: every core", take_threads),
    of_run("seed", "N", solve | study, "For the local search; default 0", as_count<&Options::seed>),
    of_run("gap", "FRACTION", solve, "Stop at this gap; 0.01 is 1%", as_amount<&Options::gap>),
    of_run("node-limit", "N", solve, "Stop after so many nodes of the tree",
           as_count<&Options::node_limit>),
    of_run("start", "JOBS", solve, "Never be worse than this order: 3,5,1,2,4, a result or a plan",
           as_plan<&Request::start>),
    of_run("first", "JOBS", solve | bound,
           "Only sequences that start with these jobs, in this order", as_plan<&Request::first>),
    of_run("last", "JOBS", solve | bound, "Only sequences that end with these jobs, in this order",
           as_plan<&Request::last>),
    of_run("replan", "PLAN", solve,
           "Go on from what has happened under this plan by --now, with its flags",
           as_plan<&Request::replan>),
    of_run("now", "TIME", solve, R"(Such as "2026-03-05 11:00", or a time like those of the jobs)",
           take_now),
    of_run("freeze", "3|2h", solve, "Also keep the order of the next jobs, or of the next hours",
           as_text<&Request::freeze>),
    of_run("worth", "SHARE", solve,
           "The saving that moving more orders must bring; default 1% unless proved", take_worth),
    of_run("unreported", "WHAT", solve, "as-planned or not-started: work that no fact speaks of",
           as_text<&Request::unreported>, "as-planned not-started"),
    of_run("bound", "KIND", solve, "network (default), or pmtn for the plain algorithm", take_bound,
           "network pmtn"),
    of_run("sequence", "JOBS", schedule | check, "Job names in order, or a file with them",
           as_plan<&Request::sequence>),
    of_run("against", "PLAN", schedule, "Say what differs from this plan, and take its flags",
           as_plan<&Request::against>),
    of_run("output", "FILE", solve | schedule,
           "Write the result (.json) or the schedule (.csv, .xlsx)", take_output, {}, repeated),
    of_run("gantt", "FILE.svg", solve | schedule, "Draw the schedule", as_path<&Request::gantt>),
    of_run("gantt-by", "WHAT", solve | schedule,
           "machine or job: what each row shows; default: what fits", as_text<&Request::gantt_by>,
           "machine job"),
    of_run("proof", "FILE", solve, "Write a proof of the lower bound, for check",
           as_path<&Request::proof>),
    of_run("proof", "FILE", check, "What solve --proof wrote", as_path<&Request::proof>),
    of_run("checkpoint", "FILE", solve, "Save the work there; the same command carries on",
           as_path<&Request::checkpoint>),
});

}  // namespace

std::span<const OptionRow> all_options() {
  return option_table;
}

std::span<const OptionRow> read_options() {
  return {option_table.begin(), std::ranges::find_if_not(option_table, &OptionRow::is_for_reading)};
}

const OptionRow* option_named(std::string_view name) {
  for (const OptionRow& option : option_table) {
    if (option.name == name || option.key() == name) return &option;
  }
  return nullptr;
}

const OptionRow* read_option(std::string_view name) {
  const OptionRow* const option = option_named(name);
  return option != nullptr && option->is_for_reading() ? option : nullptr;
}

}  // namespace flowlag
