// The flags of every command that reads instances.
#pragma once

#include "cli/flags.hpp"
#include "io/input.hpp"
#include "io/jobs/column_flag.hpp"

namespace flowlag::cli {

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
}

}  // namespace flowlag::cli
