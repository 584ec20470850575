#include "study/run_table.hpp"

#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "io/charset.hpp"
#include "io/containers/delimited.hpp"
#include "io/errors.hpp"
#include "io/escape.hpp"
#include "io/files.hpp"
#include "io/spelling.hpp"
#include "io/text.hpp"
#include "results/sequence_text.hpp"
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

RunTable::RunTable(const std::filesystem::path& file, const std::vector<Item>& items)
    : source_(display_name(file)) {
  naming_file(source_,
              [&] { read(split_table(plain_lines(to_utf8(read_bytes(file))), is_header), items); });
}

void RunTable::read(const Table& table, const std::vector<Item>& items) {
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
  std::set<std::pair<std::string, std::string>> seeds;
  for (auto row = header + 1; row != table.rows().end(); ++row) {
    const auto cell = [&](std::string_view heading) {
      return row->text(column_of(*header, heading));
    };
    const std::filesystem::path given = path_of(without_formula_guard(cell("instance")));
    const auto name = names.find(given.filename().string());
    if (name == names.end()) {
      strangers_.push_back(
          at(row->line, fmt::format("the study has no instance {}", in_quotes(given.string()))));
      continue;
    }
    numbers.push_back({row->line, cell("objective")});
    RunRow& run = rows_[name->second].emplace_back(RunRow{
        row->line, split_names(without_formula_guard(cell("sequence"))),
        std::string(cell("objective")), std::string(cell("seed")), std::string(cell("seconds")),
        std::string(cell("lower_bound")), std::string(cell("lags"))});
    if (row->width > header->width) {
      if (sequence + 1 != header->width)
        throw InputError(row->line, "the row has more cells than the header");
      run.sequence.clear();
      for (std::size_t column = sequence; column < row->width; ++column)
        run.sequence.emplace_back(row->text(column));
    }
    if (!run.seed.empty() && !seeds.emplace(name->second, run.seed).second) {
      throw InputError(row->line, fmt::format("{} is there twice with the seed {}",
                                              in_quotes(name->second), in_quotes(run.seed)));
    }
  }
  decimal_mark_ = find_decimal_mark(numbers, table.separator);
}

std::span<const RunRow> RunTable::rows_of(const Item& item) const {
  const auto found = rows_.find(item.name);
  return found == rows_.end() ? std::span<const RunRow>() : found->second;
}

std::optional<Decimal> RunTable::number(const std::string& text, Scale scale) const {
  const auto given = parse_number(text, decimal_mark_);
  if (!given) return std::nullopt;
  const Decimal nearest = (given->value + scale.step() / 2) / scale.step() * scale.step();
  return magnitude(given->value - nearest) <= given->value / power_of_ten(12) ? nearest
                                                                              : given->value;
}

std::string RunTable::at(std::size_t line, const std::string& text) const {
  return source_ + ": " + InputError::at_line(line, text);
}

}  // namespace flowlag
