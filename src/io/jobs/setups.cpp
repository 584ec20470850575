#include "io/jobs/setups.hpp"

#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "io/errors.hpp"
#include "io/jobs/chosen_columns.hpp"

namespace flowlag {
namespace {

struct Stage {
  int number;
  Field operation;
  Field setup;
};
constexpr std::array stages{Stage{1, p1_field, setup1_field}, Stage{2, p2_field, setup2_field}};

class SetupFinder {
 public:
  SetupFinder(const Survey& survey, const ReadOptions& options, const Places& places)
      : survey_(survey), options_(options) {
    for (const std::size_t column : survey.present()) {
      const Heading& heading = survey.heading(column);
      if (!heading.family.empty()) machine_numbers_.insert(heading.number);
      if (!heading.setup || survey.is_empty(column)) continue;
      if (heading.setup->number) setup_numbers_.insert(*heading.setup->number);
      if (!is_used(places, column)) candidates_.emplace_back(column, *heading.setup);
    }
  }

  // As the layout says, or else by the machine's heading.
  [[nodiscard]] std::vector<std::size_t> by_name(std::size_t machine) const {
    const Columns& columns = survey_.columns();
    if (const auto found = columns.setups.find(machine);
        found != columns.setups.end() && !survey_.is_empty(found->second))
      return {found->second};
    const auto own = read_heading(fmt::format("setup {}", columns.header.text(machine))).setup;
    return those(
        [&](const SetupOf& setup) { return own && !own->name.empty() && setup.name == own->name; });
  }

  [[nodiscard]] std::vector<std::size_t> by_number(std::size_t machine, const Stage& stage) const {
    const std::optional<int> number = number_of(machine, stage);
    return those([&](const SetupOf& setup) { return number && setup.number == number; });
  }

 private:
  // Setups count the machines as the headings do, or else as --machines does, or else as 1 and 2.
  [[nodiscard]] std::optional<int> number_of(std::size_t machine, const Stage& stage) const {
    const Heading& heading = survey_.heading(machine);
    if (!heading.family.empty() && std::ranges::includes(machine_numbers_, setup_numbers_))
      return heading.number;
    if (options_.machines.size() == 2) return options_.machines[stage.number - 1];
    const bool two = std::ranges::includes(std::array{1, 2}, setup_numbers_);
    return two ? std::optional(stage.number) : std::nullopt;
  }

  template <typename Test>
  [[nodiscard]] std::vector<std::size_t> those(const Test& fits) const {
    std::vector<std::size_t> found;
    for (const auto& [column, setup] : candidates_) {
      if (fits(setup)) found.push_back(column);
    }
    return found;
  }

  const Survey& survey_;
  const ReadOptions& options_;
  std::set<int> machine_numbers_;
  std::set<int> setup_numbers_;
  std::vector<std::pair<std::size_t, SetupOf>> candidates_;
};

}  // namespace

void place_setups(const Survey& survey, const ReadOptions& options, Places& places,
                  Warnings& warnings) {
  const SetupFinder finder(survey, options, places);
  std::optional<std::pair<std::size_t, std::size_t>> crossed;  // a setup and its machine
  for (const Stage& stage : stages) {
    if (places[stage.setup] || is_switched_off(survey, options, stage.setup)) continue;
    const std::size_t machine = places[stage.operation].value_or(0);
    std::vector<std::size_t> found = finder.by_name(machine);
    const bool named = !found.empty();
    if (!named) found = finder.by_number(machine, stage);
    if (found.empty()) continue;
    places[stage.setup] = found[0];
    if (found.size() > 1) survey.ask_which(stage.setup, found[0], found[1]);
    if (!named && survey.heading(found[0]).setup.value_or(SetupOf{}).number != stage.number)
      crossed = {found[0], machine};
  }
  if (!crossed || !options.machines.empty()) return;
  warnings.push_back(InputError::at_line(
      survey.line(), fmt::format("{} is taken for the setups of {}; this reading is {}",
                                 survey.name(crossed->first), survey.name(crossed->second),
                                 mention(survey.flags(places)))));
}

}  // namespace flowlag
