#include "io/jobs/job_rows.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "io/errors.hpp"
#include "io/jobs/times.hpp"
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
  RowSorter(const Columns& columns, Rows body, const Places& places, char mark,
            const ReadOptions& options, Warnings& warnings)
      : columns_(columns),
        body_(body),
        places_(places),
        width_(columns.header.empty() ? columns.rows[0].width : columns.header.width),
        spaced_(columns.as_typed && columns.separator == ' '),
        meant_as_jobs_(columns.counted || options.columns.contains("job")),
        mark_(mark),
        warnings_(warnings) {
    for (const Row& row : body) {
      if (has_times(row)) last_with_times_ = &row;
      if (row.width == width_ && row.at(width_ - 1).is_number()) ends_in_numbers_ = true;
    }
  }

  std::vector<const Row*> run() {
    for (const Row& row : body_) {
      if ((!columns_.counted && (is_decoration(row) || is_footnote(row))) || is_summary(row))
        continue;
      check_length(row);
      jobs_.push_back(&row);
      after_summary_ = false;
      for (const Field field : summed_fields) {
        const Decimal time =
            std::clamp<Decimal>(value(row, field).value_or(0), -power_of_ten(30), power_of_ten(30));
        totals_[field] += time;
        subtotals_[field] += time;
      }
    }
    return jobs_;
  }

 private:
  using Sums = std::array<Decimal, field_names.size()>;

  [[nodiscard]] std::optional<Decimal> value(const Row& row, Field field) const {
    const auto number = places_[field] ? number_in(row.at(*places_[field]), mark_) : std::nullopt;
    return number ? std::optional(number->value) : std::nullopt;
  }

  [[nodiscard]] bool has_times(const Row& row) const {
    return value(row, p1_field) || value(row, p2_field);
  }

  [[nodiscard]] const char* job_noun() const {
    return std::string_view(columns_.noun) == "row" ? "column" : "row";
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
    if (marked) return !has_times(row) || (spaced_ && first.size() <= 2);
    if (row.size() == 1 && &row == &body_.back() && find_word("eof end", lower_case(first)))
      return true;
    return first.starts_with("```") || (&row == body_.data() && rule);
  }

  // Words after the last job, set off by an empty line.
  bool is_footnote(const Row& row) {
    const bool below =
        last_with_times_ != nullptr && &row > last_with_times_ && (&row - 1)->line + 1 < row.line;
    in_footnotes_ =
        in_footnotes_ || (below && (row.text(0).find(' ') != std::string_view::npos || spaced_ ||
                                    read_heading(row.text(0)).topic == Heading::Topic::foreign));
    if (in_footnotes_)
      warn(row, fmt::format("{} is taken for a note and not used", in_quotes(row.text(0))));
    return in_footnotes_;
  }

  // Sums may have been taken before the numbers were rounded for display.
  [[nodiscard]] bool matches(const Row& row, const Sums& sums, int per_mille) const {
    return !jobs_.empty() &&
           std::all_of(summed_fields.begin(), summed_fields.end(), [&](Field field) {
             const Decimal difference = value(row, field).value_or(sums[field]) - sums[field];
             const Decimal size = magnitude(sums[field]);
             return magnitude(difference) <= size / 1000 * per_mille + size / power_of_ten(12);
           });
  }

  bool is_summary(const Row& row) {
    const bool has_names = places_[job_field].has_value();
    const std::string_view name = has_names ? row.text(*places_[job_field]) : "";
    bool has_label = false;
    for (const Cell& cell : row)
      has_label = has_label || (name.empty() && !cell.is_number() && is_summary_label(cell.text));
    const bool labelled = name.empty() ? has_label && (has_names || !is_number(row.text(0)))
                                       : !is_digit(name[0]) && is_summary_label(name);
    const bool last = &row == last_with_times_;
    const bool sums = has_times(row) && jobs_.size() > 1 && matches(row, totals_, 0);
    if ((labelled &&
         (matches(row, totals_, 10) || matches(row, subtotals_, 10) || (after_summary_ && last))) ||
        (sums && has_names && name.empty())) {
      warn(row, fmt::format("this is a {} of totals, and not used as a job", job_noun()));
      subtotals_ = {};
      after_summary_ = true;
      return true;
    }
    // Among very small times, a job often equals the sum of the others by chance.
    const bool by_chance = totals_[p1_field] + totals_[p2_field] < 20 * decimal_one;
    if (last && sums && !has_names && !by_chance && !meant_as_jobs_) {
      throw InputError(row.line,
                       fmt::format("this {} is the sum of those before; remove it if it "
                                   "is a total, or keep it as a job with --columns job=none",
                                   job_noun()));
    }
    if (last && labelled && !jobs_.empty() && words_of(name).size() == 1) {
      throw InputError(row.line, fmt::format("{} looks like a summary, but is not the sum of the "
                                             "jobs before it; remove it, or rename the job",
                                             in_quotes(name)));
    }
    if (last && sums && !by_chance)
      warn(row, "this job is the sum of those before; remove it if it is a total");
    return false;
  }

  void check_length(const Row& row) const {
    if (!columns_.as_typed) return;
    const auto used = [&](std::optional<std::size_t> column) {
      return column && *column >= row.width;
    };
    // Between spaces an empty cell leaves no trace, and a number from the right would move in.
    const bool shifted = spaced_ && ends_in_numbers_ && row.width < width_;
    if (shifted || std::any_of(places_.begin(), places_.end(), used)) {
      throw InputError(row.line, fmt::format("a cell is missing or cut off: the row has {} of {}",
                                             row.width, width_));
    }
    if (row[row.size() - 1].column >= width_) {
      throw InputError(row.line, fmt::format("the row has {} cells, but the table has {} columns; "
                                             "put quotes around a cell that holds the separator",
                                             row.width, width_));
    }
  }

  const Columns& columns_;
  Rows body_;
  const Places& places_;
  std::size_t width_;
  bool spaced_;
  bool meant_as_jobs_;  // rows without names are, even one that is the sum of the others

  char mark_;
  Warnings& warnings_;
  std::vector<const Row*> jobs_;
  const Row* last_with_times_ = nullptr;
  bool ends_in_numbers_ = false;
  Sums totals_{};
  Sums subtotals_{};  // since the last summary
  bool after_summary_ = false;
  bool in_footnotes_ = false;
};

}  // namespace

std::vector<const Row*> job_rows(const Columns& columns, Rows body, const Places& places, char mark,
                                 const ReadOptions& options, Warnings& warnings) {
  return RowSorter(columns, body, places, mark, options, warnings).run();
}

}  // namespace flowlag
