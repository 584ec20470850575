#include "io/jobs/labels.hpp"

#include <algorithm>
#include <unordered_set>

#include "io/text.hpp"

namespace flowlag {
namespace {

bool has_two_numbers(const Row& row) {
  return row.count_numbers(2) == 2;
}

bool is_longest(Rows rows, std::size_t column, std::size_t length) {
  for (const Row& row : rows) {
    if (!has_two_numbers(row)) continue;
    for (const Cell& cell : row) {
      const std::size_t digits = std::min(cell.text.size(), cell.text.find_first_of(".,"));
      if (cell.column == column ? digits != length : digits >= length && cell.is_number())
        return false;
    }
  }
  return true;
}

}  // namespace

bool is_comment(const Row& row) {
  const std::string_view first = row.text(0);
  if (first.starts_with("```") || first == "#" || first == "//" || first.starts_with("# "))
    return true;
  return (first.starts_with('#') || first.starts_with("//")) && !has_two_numbers(row);
}

Labels labels_down(Rows rows, std::size_t column) {
  Labels labels;
  for (const Row& row : rows) {
    if (has_two_numbers(row) && !is_comment(row)) labels.push_back(row.text(column));
  }
  return labels;
}

Labels labels_across(const Row& row, std::size_t skipped) {
  Labels labels;
  for (std::size_t index = skipped; index < row.size(); ++index) labels.push_back(row[index].text);
  return labels;
}

bool count_from(const Labels& labels, int first) {
  return std::all_of(labels.begin(), labels.end(), [&](std::string_view label) {
    return parse_decimal(label) == first++ * decimal_one;
  });
}

bool count_up(const Labels& labels) {
  if (labels.empty()) return false;
  if (labels[0] == "A" || labels[0] == "a") {
    char next = labels[0][0];
    return std::all_of(labels.begin(), labels.end(), [&](std::string_view label) {
      return label.size() == 1 && label[0] == next++;
    });
  }
  const std::string_view prefix = labels[0].substr(0, labels[0].find_first_of("0123456789"));
  Labels numbers;
  for (const std::string_view label : labels) {
    if (!label.starts_with(prefix)) return false;
    numbers.push_back(label.substr(prefix.size()));
  }
  return count_from(numbers, 0) || count_from(numbers, 1);
}

bool are_distinct(const Labels& labels) {
  std::unordered_set<std::string_view> seen;
  return std::all_of(labels.begin(), labels.end(), [&](std::string_view label) {
    return !label.empty() && seen.insert(label).second;
  });
}

bool are_whole_numbers(const Labels& labels) {
  return std::all_of(labels.begin(), labels.end(), [](std::string_view label) {
    const auto value = parse_decimal(label);
    return value && *value >= 0 && *value % decimal_one == 0;
  });
}

bool holds_job_numbers(Rows rows, std::size_t column) {
  Labels labels = labels_down(rows, column);
  if (labels.size() > 1 && !parse_decimal(labels.back())) labels.pop_back();  // a row of totals
  if (labels.empty() || !are_whole_numbers(labels) || !are_distinct(labels)) return false;
  std::vector<Decimal> numbers;
  for (const std::string_view label : labels) numbers.push_back(parse_decimal(label).value_or(0));
  const auto [least, most] = std::minmax_element(numbers.begin(), numbers.end());
  if (*least <= decimal_one && *most - *least == (std::ssize(numbers) - 1) * decimal_one)
    return true;
  const bool even_steps = numbers.size() == 3 && numbers[2] - numbers[1] == numbers[1] - numbers[0];
  if ((numbers.size() > 3 || even_steps) && std::is_sorted(numbers.begin(), numbers.end()))
    return true;
  return labels[0].size() >= 3 && is_longest(rows, column, labels[0].size());
}

}  // namespace flowlag
