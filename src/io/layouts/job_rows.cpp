#include "io/layouts/job_rows.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "io/errors.hpp"
#include "io/spelling.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

constexpr std::array summed_fields{p1_field, lag_field, p2_field};

bool is_summary_label(std::string_view cell) {
  if (std::all_of(cell.begin(), cell.end(), is_digit)) return false;
  const std::string text = lower_case(cell);
  const auto words = words_of(text, " :.-=()");
  static const auto labels = words_of(
      "total totals subtotal sum summe gesamt somme totaal totale suma average avg mean \u03A3 "
      "\u2211");
  return words.size() <= 3 && std::find_first_of(words.begin(), words.end(), labels.begin(),
                                                 labels.end()) != words.end();
}

class RowSorter {
 public:
  RowSorter(const Layout& layout, char separator, char mark, std::vector<std::string>& warnings)
      : layout_(layout), separator_(separator), mark_(mark), warnings_(warnings) {
    for (const Row& row : layout.body) {
      if (has_times(row)) last_with_times_ = &row;
      if (row.width == layout.width && row.at(row.width - 1).is_number()) ends_in_numbers_ = true;
    }
  }

  std::vector<const Row*> run() {
    for (const Row& row : layout_.body) {
      if (is_decoration(row) || is_footnote(row) || is_summary(row)) continue;
      check_length(row);
      jobs_.push_back(&row);
      after_summary_ = false;
      for (const Field field : summed_fields) {
        const Decimal time =
            std::clamp<Decimal>(value(row, field).value_or(0), 0, power_of_ten(30));
        totals_[field] += time;
        subtotals_[field] += time;
      }
    }
    return jobs_;
  }

 private:
  using Sums = std::array<Decimal, summed_fields.size()>;

  [[nodiscard]] std::optional<Decimal> value(const Row& row, Field field) const {
    if (!layout_.columns[field]) return std::nullopt;
    const Cell cell = row.at(layout_.columns[field]->index);
    if (cell.kind != Cell::Kind::text)
      return cell.is_number() ? std::optional(cell.value) : std::nullopt;
    const auto number = parse_number(layout_.cell(row, field), mark_);
    return number ? std::optional(number->value) : std::nullopt;
  }

  [[nodiscard]] bool has_times(const Row& row) const {
    return value(row, p1_field) || value(row, p2_field);
  }

  void warn(const Row& row, const std::string& text) {
    if (warnings_.size() < 20) warnings_.push_back(InputError::at_line(row.line, text));
  }

  // A job may be called #12.
  [[nodiscard]] bool is_decoration(const Row& row) const {
    bool rule = true;
    for (const Cell& cell : row)
      rule = rule && cell.text.find_first_not_of("-=:+ ") == std::string::npos;
    const std::string_view first = row.text(0);
    const bool marked = first.starts_with("//") ||
                        (first.starts_with('#') && (first.size() == 1 || !is_digit(first[1])));
    if (marked) return !has_times(row) || (separator_ == ' ' && first.size() <= 2);
    return first.starts_with("```") || (&row == layout_.body.data() && rule);
  }

  // Words after the last job, set off by an empty line.
  bool is_footnote(const Row& row) {
    const bool below =
        last_with_times_ != nullptr && &row > last_with_times_ && (&row - 1)->line + 1 < row.line;
    in_footnotes_ =
        in_footnotes_ ||
        (below && (row.text(0).find(' ') != std::string_view::npos || separator_ == ' '));
    if (in_footnotes_)
      warn(row, fmt::format("{} is taken for a note and not used", in_quotes(row.text(0))));
    return in_footnotes_;
  }

  // Sums may have been taken before the numbers were rounded for display.
  [[nodiscard]] bool matches(const Row& row, const Sums& sums, int per_mille) const {
    return !jobs_.empty() &&
           std::all_of(summed_fields.begin(), summed_fields.end(), [&](Field field) {
             const Decimal difference = value(row, field).value_or(sums[field]) - sums[field];
             return std::max(difference, -difference) <=
                    sums[field] / 1000 * per_mille + sums[field] / power_of_ten(12);
           });
  }

  bool is_summary(const Row& row) {
    const bool has_names = layout_.columns[job_field].has_value();
    const std::string_view name = layout_.cell(row, job_field);
    bool has_label = false;
    for (const Cell& cell : row)
      has_label = has_label || (name.empty() && is_summary_label(cell.text));
    const bool labelled = name.empty() ? has_label && (has_names || !is_number(row.text(0)))
                                       : !is_digit(name[0]) && is_summary_label(name);
    const bool last = &row == last_with_times_;
    const bool sums = has_times(row) && jobs_.size() > 1 && matches(row, totals_, 0);
    if ((labelled &&
         (matches(row, totals_, 10) || matches(row, subtotals_, 10) || (after_summary_ && last))) ||
        (sums && has_names && name.empty())) {
      warn(row, "this is a row of totals, and not used as a job");
      subtotals_ = {};
      after_summary_ = true;
      return true;
    }
    // Among very small times, a job often equals the sum of the others by chance.
    const bool by_chance = totals_[p1_field] + totals_[p2_field] < 20 * decimal_one;
    if (last && sums && !has_names && !by_chance) {
      throw InputError(row.line,
                       "this row is the sum of those above; remove it if it is a total, or add a "
                       "column of job names");
    }
    if (last && labelled && !jobs_.empty() && words_of(name).size() == 1) {
      throw InputError(row.line, fmt::format("{} looks like a summary, but is not the sum of the "
                                             "rows above; remove the row, or rename the job",
                                             in_quotes(name)));
    }
    if (last && sums && !by_chance)
      warn(row, "this job is the sum of those above; remove it if it is a total");
    return false;
  }

  void check_length(const Row& row) const {
    if (separator_ == 0) return;
    const auto used = [&](const std::optional<Column>& column) {
      return column && column->index >= row.width;
    };
    // Between spaces an empty cell leaves no trace, and a number from the right would move in.
    const bool shifted = separator_ == ' ' && ends_in_numbers_ && row.width < layout_.width;
    if (shifted || std::any_of(layout_.columns.begin(), layout_.columns.end(), used)) {
      throw InputError(row.line, fmt::format("a cell is missing or cut off: the row has {} of {}",
                                             row.width, layout_.width));
    }
    for (std::size_t index = layout_.width; index < row.width; ++index) {
      if (row.at(index).empty()) continue;
      throw InputError(row.line, fmt::format("the row has {} cells, but the table has {} columns; "
                                             "put quotes around a cell that holds the separator",
                                             row.width, layout_.width));
    }
  }

  const Layout& layout_;
  char separator_;
  char mark_;
  std::vector<std::string>& warnings_;
  std::vector<const Row*> jobs_;
  const Row* last_with_times_ = nullptr;
  bool ends_in_numbers_ = false;
  Sums totals_{};
  Sums subtotals_{};  // since the last summary
  bool after_summary_ = false;
  bool in_footnotes_ = false;
};

}  // namespace

std::vector<const Row*> job_rows(const Layout& layout, char separator, char mark,
                                 std::vector<std::string>& warnings) {
  return RowSorter(layout, separator, mark, warnings).run();
}

}  // namespace flowlag
