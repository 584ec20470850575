// The flags of every command that reads instances.
#pragma once

#include "cli/flags.hpp"
#include "io/input.hpp"
#include "io/jobs/column_flag.hpp"
#include "io/jobs/dates.hpp"
#include "io/results/sequence_text.hpp"

namespace flowlag::cli {

inline void add_book(CLI::App& command, BookOptions& book) {
  using Text = const std::string&;
  std::vector<CLI::Option*> options{
      add_value(command, "--objective", "KIND",
                "completion, tardiness, late-jobs or makespan; uses the columns weight, release, "
                "due, deadline and after",
                [&](Text text) { book.objective = name_of(objective_named(lower_case(text))); }),
      add_value(command, "--weights", "LIST",
                "Such as 1=10,2=3,3=1, with --columns weight=Priority",
                [&](Text text) { book.weights = text; }),
      add_value(command, "--before", "A,B", "Job A is earlier in the sequence than B; repeatable",
                [&](Text text) { book.before.push_back(split_names(text)); })
          ->take_all()};
  const auto add_hours = [&](Text name, Text value_name, Text help,
                             std::array<std::vector<std::string>, 3>& lists) {
    for (std::size_t machine = 0; machine < lists.size(); ++machine) {
      options.push_back(
          add_value(command, machine == 0 ? name : name + std::to_string(machine), value_name,
                    machine == 0 ? help : fmt::format("The same for machine {} only", machine),
                    [&list = lists[machine]](Text text) { list.push_back(text); })
              ->take_all());
    }
  };
  add_hours("--closed", "A..B", "The machines are closed between two times or dates; repeatable",
            book.closed);
  add_hours("--shifts", "HOURS", R"(Such as "Mon-Fri 06:00-22:00", with --clock; repeatable)",
            book.shifts);
  options.push_back(command.add_flag("--no-pauses", book.no_pauses,
                                     "Each setup and operation must fit between two closures"));
  for (CLI::Option* const option : options) option->group("Order books");
}

inline void add_reading(CLI::App& command, ReadOptions& reading) {
  using Text = const std::string&;
  add_value(command, "--lags", "KIND",
            "min (default), exact, or window (default with a max_lag column)",
            [&](Text text) { reading.lags = lag_kind(lower_case(text)); });
  add_value(command, "--ready", "A,B",
            "When machines 1 and 2 are free; default 0,0; with --clock also 11:00", [&](Text text) {
              for (const std::string_view time : words_of(text, ","))
                reading.ready.emplace_back(time);
              if (reading.ready.empty()) reading.ready.emplace_back(text);  // to be refused
            });
  add_value(command, "--clock", "START",
            R"(When time 0 is, such as "2026-03-02 06:00", for dates in jobs and plans)",
            [&](Text text) {
              static_cast<void>(parse_moment(text));
              reading.clock = text;
            });
  for (CLI::Option* const option :
       {add_value(command, "--unit", "UNIT",
                  "ms, s, min, h, d or weeks, where the input names none",
                  [&](Text text) { reading.unit = unit_named(text).name; }),
        add_value(command, "--columns", "LIST",
                  "Such as job=Order,p1=Saw,lag=Dry,p2=Paint; by heading or number from 1",
                  [&](Text text) { parse_column_flag(text, reading); })
            ->take_all(),
        add_value(command, "--sheet", "NAME", "The sheet of a workbook, by name or number",
                  [&](Text text) { reading.sheet = text; }),
        add_value(command, "--hidden-rows", "WHAT", "read or skip; default: skip only a filter's",
                  [&](Text text) { reading.hidden_rows = text; }),
        add_value(command, "--decimal", "MARK", "point or comma, where 1,234 could be either",
                  [&](Text text) { reading.decimal = text; }),
        add_value(command, "--instance", "N", "The instance of a benchmark file, from 1",
                  [&](Text text) { reading.instance = whole(text, 1); }),
        add_list(command, "--machines", "A,B", "Two of three or more machines, from 1",
                 [&](Text text) { reading.machines.push_back(whole(text, 1)); }),
        add_value(command, "--lag-machine", "C", "The machine whose times are the lags",
                  [&](Text text) { reading.lag_machine = whole(text, 1); }),
        add_value(command, "--rows", "WHAT", "jobs or machines: what each row holds",
                  [&](Text text) { reading.rows = text; }),
        add_value(command, "--header", "yes|no",
                  "Whether a first row of numbers holds sizes or labels",
                  [&](Text text) { reading.header = choice(text, "yes no") == 0; })}) {
    option->group("Reading");
  }
  add_book(command, reading.book);
}

}  // namespace flowlag::cli
