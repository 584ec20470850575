#include "io/jobs/book_cells.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/containers/delimited.hpp"
#include "io/errors.hpp"
#include "io/escape.hpp"
#include "io/jobs/times.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

// A spreadsheet may write the priority 1 as 1.0.
std::string weight_key(std::string_view text) {
  const auto number = parse_decimal(trim(text));
  return number ? to_text(*number) : lower_case(trim(text));
}

Decimal weight_in(const Cell& cell, const std::map<std::string, Decimal>& weights, char mark) {
  if (const auto found = weights.find(weight_key(cell.text)); found != weights.end())
    return found->second;
  if (trim(cell.text).empty())
    throw InputError(
        "is missing; fill it in, or leave all weights out with `--columns weight=none`");
  if (!weights.empty())
    throw InputError(fmt::format("is {}, which `--weights` does not list", in_quotes(cell.text)));
  const auto number = number_in(cell, mark);
  if (!number || number->unit != nullptr || number->colons > 0) {
    throw InputError(
        fmt::format("is not a number: {}; `--weights` maps words, as in rush=5,normal=1",
                    in_quotes(cell.text)));
  }
  return number->value;
}

}  // namespace

bool says_none(std::string_view text) {
  text = trim(text);
  return text.empty() || (text.size() < 10 && find_word("- \u2013 \u2014 none n/a na nan nat null "
                                                        "inf infinity \u221E",
                                                        lower_case(text)));
}

void for_each_cell(const BookColumn& column, const std::vector<DecimalJob>& jobs, Faults& faults,
                   const std::function<void(std::size_t job, const Cell&)>& visit) {
  for (std::size_t job = 0; job < jobs.size(); ++job) {
    try {
      const Cell cell = column.cell(job);
      if (cell.kind == Cell::Kind::refused) throw InputError(cell.refusal);
      visit(job, cell);
    } catch (const InputError& error) {
      faults.add(error.after(InputError::at_line(
          column.line(job),
          fmt::format("job {}: {} ", shortened(jobs[job].name, 60), field_names[column.field]))));
    }
  }
}

std::map<std::string, Decimal> parse_weights(std::string_view text) {
  std::map<std::string, Decimal> weights;
  for (const std::string_view pair : words_of(text, ",")) {
    const std::size_t sign = pair.rfind('=');
    const auto weight = parse_decimal(trim(pair.substr(sign + 1)));
    if (sign == std::string_view::npos || !weight || *weight < 0) {
      throw InputError(fmt::format(
          "`--weights`: {} is not a value with its weight of 0 or more, as in 1=10,2=3,3=0.5",
          in_quotes(pair)));
    }
    if (!weights.emplace(weight_key(pair.substr(0, sign)), *weight).second)
      throw InputError(
          fmt::format("`--weights`: {} is given twice", in_quotes(pair.substr(0, sign))));
  }
  return weights;
}

void read_weights(const BookColumns& columns, std::string_view weights, char mark,
                  std::vector<DecimalJob>& jobs, Faults& faults) {
  const std::map<std::string, Decimal> mapped = parse_weights(weights);
  for (const BookColumn& column : columns) {
    if (column.field != weight_field) continue;
    for_each_cell(column, jobs, faults, [&](std::size_t job, const Cell& cell) {
      jobs[job].weight = weight_in(cell, mapped, mark);
    });
  }
}

}  // namespace flowlag
