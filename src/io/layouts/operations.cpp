#include "io/layouts/operations.hpp"

#include <algorithm>
#include <map>
#include <set>

#include <fmt/format.h>

#include "io/errors.hpp"
#include "io/jobs/column_flag.hpp"
#include "io/jobs/headings.hpp"
#include "io/jobs/labels.hpp"
#include "io/layouts/headed.hpp"
#include "io/layouts/pivot.hpp"
#include "io/layouts/rows.hpp"
#include "io/option_table.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

using Topic = Heading::Topic;

bool chooses_operations(const ReadOptions& options) {
  return options.columns.contains("machine") || options.columns.contains("time") ||
         options.columns.contains("setup");
}

// The candidates for each part of an operation, the likeliest first.
struct Candidates {
  std::vector<std::size_t> job;
  std::vector<std::size_t> machine;
  std::vector<std::size_t> step;
  std::vector<std::size_t> time;
  std::vector<std::size_t> setup;
};

Candidates candidates_in(const Row& header, const ReadOptions& options, bool indexed) {
  Candidates found;
  int least_doubt = 0;
  for (std::size_t index = 0; index < std::min(header.size(), most_headings); ++index) {
    const Cell cell = header[index];
    const Heading heading = cell.is_number() ? Heading{} : read_heading(cell.text);
    if (heading.field == job_field && (found.job.empty() || heading.doubt < least_doubt)) {
      found.job = {cell.column};
      least_doubt = heading.doubt;
    }
    if (heading.topic == Topic::machine) found.machine.push_back(cell.column);
    if (heading.topic == Topic::step) found.step.push_back(cell.column);
    if (heading.topic == Topic::time) found.time.push_back(cell.column);
    if (heading.is_setup() && heading.setup.value_or(SetupOf{}).name.empty())
      found.setup.push_back(cell.column);
  }
  for (const auto& [key, columns] :
       {std::pair{"job", &found.job}, std::pair{"machine", &found.machine},
        std::pair{"time", &found.time}, std::pair{"setup", &found.setup}}) {
    const std::string_view choice = chosen_for(options, key);
    if (choice.empty()) continue;
    const std::size_t number = chosen_number(choice).value_or(0);
    *columns =
        number > 0 ? std::vector{number - (indexed ? 0 : 1)} : columns_headed(header, choice);
  }
  if (found.machine.empty() && !options.columns.contains("machine"))
    std::swap(found.machine, found.step);
  // Without a known heading, the jobs are in the first column that has no other use.
  if (found.job.empty() && !options.columns.contains("job")) {
    const std::size_t first = header.empty() || indexed ? 0 : header[0].column;
    if (!read_heading(header.text(first)).known()) found.job = {first};
  }
  return found;
}

bool is_complete(const Candidates& found) {
  return !found.job.empty() && !found.machine.empty() && !found.time.empty() &&
         std::set{found.job[0], found.machine[0], found.time[0]}.size() == 3;
}

Flags flags_for(const OperationColumns& places, const Row& header, const Table& table) {
  return column_flags({{"job", places.job}, {"machine", places.machine}, {"time", places.time}},
                      header, table.indexed ? 0 : 1, false);
}

// Of the pairs of texts in two columns, or of the texts in one.
std::size_t count_distinct(Rows rows, std::size_t first, std::size_t second) {
  std::set<std::pair<std::string_view, std::string_view>> pairs;
  for (const Row& row : rows) pairs.emplace(row.text(first), row.text(second));
  return pairs.size();
}

std::optional<std::size_t> setups_among(const Candidates& found, const Row& header,
                                        const OperationColumns& places,
                                        const ReadOptions& options) {
  const std::string_view choice = chosen_for(options, "setup");
  if (found.setup.size() > 1)
    throw InputError(header.line,
                     "two columns could be the setups; choose with `--columns setup=NUMBER`");
  if (found.setup.empty() && !choice.empty() && choice != "none")
    throw InputError(header.line, fmt::format("`--columns setup={}`: there is no such column",
                                              shortened(choice, 60)));
  if (found.setup.empty()) return std::nullopt;
  if (!std::set{places.job, places.machine, places.time}.contains(found.setup[0]))
    return found.setup[0];
  if (choice.empty()) return std::nullopt;
  throw InputError("`--columns` chooses the column of the setups twice");
}

// The distinct labels of a column, unless they are numbers that do not count from 0 or 1.
std::optional<std::size_t> count_labels(Rows rows, std::size_t index) {
  std::set<std::string_view> labels;
  for (const Row& row : rows) labels.insert(row[index].text);
  if (!rows[0][index].is_number()) return labels.size();
  Labels sorted(labels.begin(), labels.end());
  std::stable_sort(sorted.begin(), sorted.end(),
                   [](auto a, auto b) { return a.size() < b.size(); });
  return count_up(sorted) ? std::optional(labels.size()) : std::nullopt;
}

}  // namespace

bool heads_operations(const Row& row, const ReadOptions& options) {
  return row.size() >= 3 && row.count_numbers(1) == 0 &&
         is_complete(candidates_in(row, options, false)) &&
         (chooses_operations(options) || !heads_jobs(row, options));
}

std::optional<Columns> headed_operations(Table& table, const ReadOptions& options,
                                         Warnings& warnings) {
  const Rows top = top_of(table);
  const auto first_times = std::find_if(top.begin(), top.end(), [&](const Row& row) {
    return row.size() >= 3 && row.count_numbers(1) > 0 &&
           (table.separator != ' ' || row[row.size() - 1].is_number());
  });
  std::optional<std::size_t> header;
  for (auto row = top.begin(); row != top.end() && (row < first_times || !header); ++row) {
    if (heads_operations(*row, options)) header = row - top.begin();
  }
  if (!header && !chooses_operations(options)) return std::nullopt;
  const Row headings = header ? top[*header] : Row();
  const Candidates found = candidates_in(headings, options, table.indexed);
  if (!is_complete(found)) {
    throw InputError(top.empty() ? 1 : top[0].line,
                     "a row per operation needs three columns, as in `--columns "
                     "job=1,machine=2,time=3`; not all of those named are there");
  }
  OperationColumns places{found.job[0], found.machine[0], found.time[0]};
  if (!found.step.empty() && found.step[0] != places.machine) places.step = found.step[0];
  if (found.time.size() > 1) {
    throw InputError(headings.line,
                     fmt::format("both {} and {} could be the time; choose with {}",
                                 in_quotes(headings.text(found.time[0])),
                                 in_quotes(headings.text(found.time[1])),
                                 mention(flags_for(places, headings, table))),
                     flags_for(places, headings, table));
  }
  places.setup = setups_among(found, headings, places, options);
  note_unused(top.first(header.value_or(0)), warnings);
  return pivoted(table, headings, header ? *header + 1 : 0, places, options, warnings);
}

void ask_if_operations(const Table& table, std::size_t header, const ReadOptions& options) {
  constexpr std::size_t most_columns = 12;
  constexpr std::size_t most_rows = 20'000;
  const Row& headings = table.rows()[header];
  const Rows rows = Rows(table.rows()).subspan(header + 1);
  if (options.columns.contains("p1") || !options.rows.empty() || headings.count_numbers(1) > 0 ||
      headings.size() > most_columns || rows.size() < 4 || rows.size() > most_rows)
    return;
  std::multimap<std::size_t, Cell> few;  // the columns of words, by how many they have
  for (const Cell& cell : headings) {
    if (!rows[0].at(cell.column).is_number())
      few.emplace(count_distinct(rows, cell.column, cell.column), cell);
  }
  for (const auto& [machines, machine] : few) {
    if (machines < 2 || machines > 3) continue;
    for (const Cell& job : headings) {
      const std::size_t jobs = count_distinct(rows, job.column, job.column);
      if (jobs * machines != rows.size() ||
          count_distinct(rows, job.column, machine.column) != rows.size())
        continue;
      if (jobs == machines && job.column > machine.column) continue;
      // A step goes with the machine, and a quantity with the job.
      std::vector<std::size_t> times;
      for (const Cell& time : headings) {
        if (rows[0].at(time.column).is_number() &&
            count_distinct(rows, machine.column, time.column) > machines &&
            count_distinct(rows, job.column, time.column) > jobs)
          times.push_back(time.column);
      }
      if (times.size() != 1) continue;
      const Flags answer = flags_for({job.column, machine.column, times[0]}, headings, table);
      options.ask(headings.line,
                  fmt::format("each row seems to be an operation; name its columns, as in {}",
                              mention(answer)),
                  answer);
    }
  }
}

std::optional<Columns> bare_operations(Table& table, std::optional<std::size_t> header,
                                       std::size_t body, const ReadOptions& options,
                                       Warnings& warnings) {
  if (!options.rows.empty() || chosen_number(chosen_for(options, "p1"))) return std::nullopt;
  const Rows rows = Rows(table.rows()).subspan(body);
  const auto has_three = [&](const Row& row) {
    return row.size() == 3 && row[0].column == rows[0][0].column && row[2].is_number();
  };
  if (rows.size() < 4 || !std::all_of(rows.begin(), rows.end(), has_three)) return std::nullopt;
  const std::size_t first = count_labels(rows, 0).value_or(0);
  const std::size_t second = count_labels(rows, 1).value_or(0);
  if (first < 2 || second < 2 || first * second != rows.size()) return std::nullopt;
  if (count_distinct(rows, rows[0][0].column, rows[0][1].column) != rows.size())
    return std::nullopt;

  OperationColumns places{rows[0][0].column, rows[0][1].column, rows[0][2].column};
  if (first == 2 && second > 2 && highest_chosen(options) <= 2)
    std::swap(places.job, places.machine);
  const Row headings = header ? table.rows()[*header] : Row();
  warnings.push_back(InputError::at_line(
      rows[0].line,
      fmt::format(
          "each row is taken for an operation, which is {}; if it is a job, use `--rows jobs`",
          mention(flags_for(places, headings, table)))));
  return pivoted(table, headings, body, places, options, warnings);
}

}  // namespace flowlag
