#include "io/jobs/machines.hpp"

#include <algorithm>
#include <map>
#include <set>

#include <fmt/format.h>

#include "io/errors.hpp"
#include "io/jobs/labels.hpp"

namespace flowlag {
namespace {

using Machines = std::map<int, std::size_t>;  // from the number that the flags use to the column

Machines in_order(const std::vector<std::size_t>& columns) {
  Machines machines;
  for (const std::size_t column : columns) machines.emplace(machines.size() + 1, column);
  return machines;
}

// The largest family of headings such as M1, M2, M3, unless there are columns p1 and p2.
Machines numbered_machines(const Survey& survey) {
  std::map<std::string, Machines> families;
  for (const std::size_t column : survey.present()) {
    const Heading& heading = survey.heading(column);
    if (!heading.family.empty() && survey.has_numbers(column))
      families[heading.family].emplace(heading.number, column);
  }
  Machines largest;
  for (const auto& [family, machines] : families) {
    if (machines.size() > largest.size()) largest = machines;
  }
  if (families["p"].size() >= 2) largest = families["p"];
  if (largest.size() < 2) return {};
  if (!largest.contains(0)) return largest;
  Machines from_one;
  for (const auto& [number, column] : largest) from_one[number + 1] = column;
  return from_one;
}

// Any column of numbers that is not known as something else.
std::vector<std::size_t> plain_columns(const Survey& survey, const Places& places) {
  std::vector<std::size_t> plain;
  for (const std::size_t column : survey.present()) {
    const Heading& heading = survey.heading(column);
    const bool is_time = heading.field == p1_field || heading.field == p2_field ||
                         (!heading.field && heading.topic != Heading::Topic::foreign);
    if (is_time && survey.has_numbers(column) && !survey.is_text(column) &&
        !is_used(places, column) && !survey.is_label(column)) {
      plain.push_back(column);
    }
  }
  if (plain.size() > 2 && !places[job_field] && plain[0] == survey.present()[0] &&
      holds_job_numbers(survey.columns().rows, plain[0])) {
    plain.erase(plain.begin());
  }
  return plain;
}

// The flags may count a column such as "Drying" between two machines as a machine too.
Machines with_waits_between(const Survey& survey, const Machines& machines) {
  std::set<std::size_t> columns;
  for (const auto& [number, column] : machines) columns.insert(column);
  for (const std::size_t column : survey.present()) {
    if (survey.heading(column).field == lag_field && column > *columns.begin() &&
        column < *columns.rbegin())
      columns.insert(column);
  }
  return in_order({columns.begin(), columns.end()});
}

bool headings_count_up(const Survey& survey, const std::vector<std::size_t>& columns) {
  Labels headings;
  for (const std::size_t column : columns) headings.push_back(survey.columns().header.text(column));
  return columns.size() >= 2 && count_up(headings);
}

[[noreturn]] void ask_for_two(const Survey& survey, const Machines& machines) {
  std::vector<int> numbers;
  for (const auto& [number, column] : machines) numbers.push_back(number);
  if (numbers.size() < 3) throw InputError(survey.line(), "an instance needs two machines");
  throw InputError(
      survey.line(),
      fmt::format("the instance has {0} machines; pick two with `--machines {1},{2}`, or add a "
                  "third as the lags with `--machines {1},{3} --lag-machine {2}`{4}",
                  numbers.size(), numbers[0], numbers[1], numbers[2],
                  survey.columns().other_reading),
      numbers.size() > 3 ? Flags{{"machines", fmt::format("{},{}", numbers[0], numbers[1])}}
                         : Flags{{"machines", fmt::format("{},{}", numbers[0], numbers[2])},
                                 {"lag-machine", std::to_string(numbers[1])}});
}

void place_chosen(const Survey& survey, const Machines& machines, const ReadOptions& options,
                  Places& places) {
  std::vector<int> chosen = options.machines;
  if (chosen.empty()) {
    for (const auto& [number, column] : machines) {
      if (number != options.lag_machine) chosen.push_back(number);
    }
  }
  if (!options.machines.empty() && chosen.size() != 2)
    throw InputError("`--machines` takes two machines, as in `--machines 1,3 --lag-machine 2`");
  if (chosen.size() != 2) ask_for_two(survey, machines);
  if (options.lag_machine) chosen.push_back(*options.lag_machine);
  constexpr std::array fields{p1_field, p2_field, lag_field};
  for (std::size_t index = 0; index < chosen.size(); ++index) {
    const int number = chosen[index];
    if (!machines.contains(number)) {
      throw InputError(survey.line(),
                       fmt::format("there is no machine {}; they are counted from {} to {}{}",
                                   number, machines.begin()->first, machines.rbegin()->first,
                                   survey.columns().other_reading));
    }
    if (std::count(chosen.begin(), chosen.end(), number) > 1)
      throw InputError(fmt::format("machine {} is chosen twice", number));
    places[fields[index]] = machines.at(number);
  }
}

}  // namespace

void place_machines(const Survey& survey, const ReadOptions& options, Places& places,
                    Warnings& warnings) {
  const bool asked = !options.machines.empty() || options.lag_machine;
  Machines machines = survey.columns().machines.empty() ? numbered_machines(survey) : Machines();
  const bool numbered = !machines.empty();
  if (!numbered) machines = in_order(survey.columns().machines);
  if (machines.empty()) {
    const std::vector<std::size_t> plain = plain_columns(survey, places);
    if (asked || headings_count_up(survey, plain)) machines = in_order(plain);
  }
  if (machines.empty()) return;
  const bool beyond = (options.lag_machine && machines.size() < 3) ||
                      std::any_of(options.machines.begin(), options.machines.end(),
                                  [&](int number) { return !machines.contains(number); });
  if (beyond && !numbered) machines = with_waits_between(survey, machines);
  const bool headed = numbered && machines.size() == 2;
  if (places[p1_field] && places[p2_field] && machines.contains(options.lag_machine.value_or(0))) {
    places[lag_field] = machines.at(*options.lag_machine);
    return;
  }
  if (!asked)
    std::erase_if(machines, [&](const auto& machine) { return is_used(places, machine.second); });
  if (!asked && (places[p1_field] || places[p2_field] || machines.size() < 2)) return;
  // A study gives one set of flags to benchmark files and to tables of two machines.
  if (headed && beyond) {
    warnings.emplace_back(
        "the table has two machines, so `--machines` and `--lag-machine` have no effect");
    return;
  }
  // Which of several headings for machines 1 and 2 are meant is a question like that for any field.
  const auto is_headed = [&](int number, Field field) {
    return machines.contains(number) && survey.heading(machines.at(number)).field == field;
  };
  if (headed && !asked && is_headed(1, p1_field) && is_headed(2, p2_field)) return;
  place_chosen(survey, machines, options, places);
}

}  // namespace flowlag
