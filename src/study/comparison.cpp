#include "study/comparison.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "flowlag/schedule.hpp"
#include "io/containers/delimited.hpp"
#include "io/errors.hpp"
#include "io/escape.hpp"
#include "io/files.hpp"
#include "io/results/sequence_text.hpp"
#include "io/spelling.hpp"
#include "io/text.hpp"
#include "model/validation.hpp"
#include "system/files.hpp"

namespace flowlag {
namespace {

// Past the end of the row if there is none.
std::size_t column_of(const Row& header, std::string_view name) {
  for (const Cell& cell : header) {
    if (lower_case(cell.text) == name) return cell.column;
  }
  return SIZE_MAX;
}

bool is_header(const Row& row) {
  return column_of(row, "instance") != SIZE_MAX &&
         std::min(column_of(row, "sequence"), column_of(row, "objective")) != SIZE_MAX;
}

}  // namespace

Comparison::Comparison(std::string name, const std::filesystem::path& file,
                       const std::vector<Item>& items, Notes& notes)
    : name_(std::move(name)), file_(display_name(file)) {
  naming_file(file_, [&] { read(split_table(decode(read_bytes(file)), is_header), items, notes); });
  if (entries_.size() < items.size()) {
    notes.warnings.push_back(
        fmt::format("{}: it covers {} of the {} instances, and its figures are for those", file_,
                    entries_.size(), items.size()));
  }
}

void Comparison::read(const Table& table, const std::vector<Item>& items, Notes& notes) {
  const auto header = std::find_if(table.rows().begin(), table.rows().end(), is_header);
  if (header == table.rows().end())
    throw InputError(1, "the header must name instance, and sequence or objective");
  std::map<std::string, std::string> names;
  for (const Item& item : items) names[item.name] = item.name;
  for (const Item& item : items) {
    if (item.number == 0) names.emplace(item.file.filename().string(), item.name);
  }
  const std::size_t sequence = column_of(*header, "sequence");
  std::vector<Spelt> numbers;
  for (auto row = header + 1; row != table.rows().end(); ++row) {
    const std::filesystem::path given =
        path_of(without_formula_guard(row->text(column_of(*header, "instance"))));
    const auto name = names.find(given.filename().string());
    if (name == names.end()) {
      notes.warnings.push_back(
          at(row->line, fmt::format("the study has no instance {}", in_quotes(given.string()))));
      continue;
    }
    numbers.push_back({row->line, row->text(column_of(*header, "objective"))});
    Entry entry{row->line, split_names(without_formula_guard(row->text(sequence))),
                std::string(numbers.back().text)};
    if (row->width > header->width) {
      if (sequence + 1 != header->width)
        throw InputError(row->line, "the row has more cells than the header");
      entry.sequence.clear();
      for (std::size_t column = sequence; column < row->width; ++column)
        entry.sequence.emplace_back(row->text(column));
    }
    if (!entries_.emplace(name->second, entry).second)
      throw InputError(row->line, fmt::format("{} is there twice", in_quotes(name->second)));
  }
  decimal_mark_ = find_decimal_mark(numbers, table.separator, notes.warnings);
}

std::optional<Decimal> Comparison::value(const Item& item, const Input& input, Notes& notes) const {
  const auto found = entries_.find(item.name);
  if (found == entries_.end()) return std::nullopt;
  const auto& [line, sequence, objective] = found->second;
  const auto given = parse_number(objective, decimal_mark_);
  const Scale scale = input.objective_scale();
  try {
    if (sequence.empty() && !given)
      throw InputError(
          fmt::format("there is no sequence, and {} is not a number", in_quotes(objective)));
    // A sum of doubles has noise in its last digits.
    const auto without_noise = [&](Decimal value) {
      const Decimal nearest = (value + scale.step() / 2) / scale.step() * scale.step();
      return std::max(value - nearest, nearest - value) <= value / power_of_ten(12) ? nearest
                                                                                    : value;
    };
    if (sequence.empty()) return without_noise(given.value_or(Number{}).value);
    const Solution plan = evaluate(input.instance, sequence_of(input.instance, sequence));
    if (const std::vector<JobFault> broken = broken_rules(input.instance, plan); !broken.empty()) {
      notes.warnings.push_back(
          at(line, fmt::format("job {}: {}, so the sequence does not count as a plan",
                               input.instance.jobs()[broken[0].job].name, broken[0].cause)));
      return std::nullopt;
    }
    const Decimal price = scale.value(plan.objective);
    if (given && without_noise(given->value) != price) {
      notes.warnings.push_back(
          at(line,
             fmt::format("the objective is given as {}, but the sequence costs {}, which is used",
                         objective, to_text(price))));
    }
    return price;
  } catch (const std::invalid_argument& error) {
    notes.errors.push_back(at(line, error.what()));
    return std::nullopt;
  }
}

std::string Comparison::at(std::size_t line, const std::string& text) const {
  return file_ + ": " + InputError::at_line(line, text);
}

}  // namespace flowlag
