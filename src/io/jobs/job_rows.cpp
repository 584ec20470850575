#include "io/jobs/job_rows.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "io/errors.hpp"
#include "io/jobs/times.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

constexpr std::array summed_fields{p1_field, lag_field, p2_field};

// How far a name says that its row sums others up.
enum class Label : std::uint8_t {
  none,
  partly,  // as "Week 1 total" does, and "Total Energies" too
  wholly,
};

Label summary_label(std::string_view cell) {
  constexpr std::string_view summing =
      "total totals subtotal sum summe gesamt gesamtsumme zwischensumme somme totaal totale suma "
      "razem average avg mean "
      "mittelwert moyenne σ Σ ∑ итого всего 合计 总计 小计 合計";
  if (cell.size() > 100 || std::all_of(cell.begin(), cell.end(), is_digit)) return Label::none;
  const std::vector<std::string> words = tokens_of(cell);
  const auto sums = std::ranges::count_if(
      words, [&](const std::string& word) { return find_word(summing, word).has_value(); });
  const auto others = std::ranges::count_if(words, [](const std::string& word) {
    return find_word("grand sub all overall", word).has_value();
  });
  if (sums == 0 || words_of(cell, " :.-=()").size() > 3) return Label::none;
  return sums + others == std::ssize(words) ? Label::wholly : Label::partly;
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
        options_(options),
        mark_(mark),
        warnings_(warnings) {
    for (const Row& row : body) {
      if (has_times(row)) last_with_times_ = &row;
      if (has_times(row) && label_of(row) == Label::wholly) has_totals_ = true;
      if (row.width == width_ && row.at(width_ - 1).is_number()) ends_in_numbers_ = true;
    }
  }

  std::vector<const Row*> run() {
    for (const Row& row : body_) {
      if ((!columns_.counted && (is_decoration(row) || is_footnote(row))) || is_summary(row))
        continue;
      check_length(row);
      jobs_.push_back(&row);
      ++since_summary_;
      for (const Field field : summed_fields) {
        const Decimal time =
            std::clamp(value(row, field).value_or(0), -decimal_ceiling, decimal_ceiling);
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

  // Whether its times are the sums of so many jobs, over the divisor. Sums with decimals may have
  // been taken before the numbers were rounded for display.
  [[nodiscard]] bool matches(const Row& row, const Sums& sums, std::size_t jobs,
                             std::size_t divisor = 1) const {
    return jobs > 0 && std::ranges::all_of(summed_fields, [&](Field field) {
             const Decimal expected = sums[field] / divisor;
             const Decimal given = value(row, field).value_or(expected);
             const bool rounded = options_.as_first_release() || given % decimal_one != 0 ||
                                  expected % decimal_one != 0;
             return magnitude(given - expected) <=
                    magnitude(expected) / (rounded ? 100 : power_of_ten(12));
           });
  }

  [[nodiscard]] std::string_view name_of(const Row& row) const {
    return places_[job_field] ? row.text(*places_[job_field]) : "";
  }

  [[nodiscard]] Label label_of(const Row& row) const {
    if (const std::string_view name = name_of(row); !name.empty())
      return is_digit(name[0]) ? Label::none : summary_label(name);
    Label label = Label::none;
    for (const Cell& cell : row) {
      if (!cell.is_number() && (places_[job_field] || !is_number(row.text(0))))
        label = std::max(label, summary_label(cell.text));
    }
    return label;
  }

  bool is_summary(const Row& row) {
    if (options_.totals == "read" || !sums_up(row)) return false;
    warn(row, fmt::format("this is a {} of totals, and not used as a job", job_noun()));
    subtotals_ = {};
    since_summary_ = 0;
    return true;
  }

  [[nodiscard]] bool sums_up(const Row& row) const {
    const Label label = label_of(row);
    const std::string_view name = name_of(row);
    const bool last = &row == last_with_times_;
    const std::size_t count = jobs_.size();
    const auto ask = [&](std::string_view doubt) {
      if (options_.totals.empty())
        options_.ask(
            row.line,
            fmt::format("{}; `--totals skip` leaves it out, and `--totals read` makes it a job",
                        doubt),
            {{"totals", "skip"}});
      return options_.totals == "skip";
    };
    if (label != Label::none && count > 0) {
      // Any job may equal the one before it.
      const std::size_t least =
          label == Label::wholly || has_totals_ || options_.as_first_release() ? 1 : 2;
      if ((count >= least && matches(row, totals_, count)) ||
          (since_summary_ >= least && matches(row, subtotals_, since_summary_)))
        return true;
      if (since_summary_ == 0 &&
          (matches(row, totals_, count, count) || (last && options_.as_first_release())))
        return true;
      if (label == Label::wholly || name.empty())
        return ask(fmt::format(
            "this {} looks like a summary, but is not the sum of the jobs before it", job_noun()));
    }
    if (count < 2 || !has_times(row) || !last || !matches(row, totals_, count) ||
        value(row, p1_field) != totals_[p1_field])
      return places_[job_field] && name.empty() && count > 1 && has_times(row) &&
             matches(row, totals_, count);
    if (places_[job_field] && name.empty()) return true;
    // Among very small times, a job often equals the sum of the others by chance.
    const bool by_chance = totals_[p1_field] + totals_[p2_field] < 20 * decimal_one;
    const bool named_alike =
        std::ranges::any_of(name, is_digit) || (name.size() == 1 && name_of(*jobs_[0]).size() == 1);
    if (by_chance || named_alike || (name.empty() && meant_as_jobs_)) return false;
    return ask(fmt::format("this {} is the sum of those before", job_noun()));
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

  const ReadOptions& options_;
  char mark_;
  Warnings& warnings_;
  std::vector<const Row*> jobs_;
  const Row* last_with_times_ = nullptr;
  bool ends_in_numbers_ = false;
  Sums totals_{};
  Sums subtotals_{};               // since the last summary
  std::size_t since_summary_ = 0;  // jobs
  bool has_totals_ = false;
  bool in_footnotes_ = false;
};

}  // namespace

std::vector<const Row*> job_rows(const Columns& columns, Rows body, const Places& places, char mark,
                                 const ReadOptions& options, Warnings& warnings) {
  return RowSorter(columns, body, places, mark, options, warnings).run();
}

}  // namespace flowlag
