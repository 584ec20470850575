#include "io/layouts/bare.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "io/errors.hpp"
#include "io/jobs/headings.hpp"
#include "io/jobs/labels.hpp"
#include "io/layouts/operations.hpp"
#include "io/layouts/rows.hpp"
#include "io/layouts/sections.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

// As "Job", "Machine" or "Job/Machine" in the corner of a table.
bool is_corner(std::string_view text) {
  const std::vector<std::string> words = tokens_of(text.substr(0, 80));
  return !words.empty() && std::all_of(words.begin(), words.end(), [](const std::string& word) {
    const Heading heading = read_heading(word);
    return heading.field == job_field || heading.topic == Heading::Topic::machine || word == "i";
  });
}

// As J1, J2 or "Order 1", "Order 2".
bool are_numbered_jobs(const Labels& labels) {
  return count_up(labels) &&
         read_heading(labels[0].substr(0, labels[0].find_first_of("0123456789"))).field ==
             job_field;
}

// The words of a title could be headings too, but those all start in the same case.
bool reads_like_a_title(const Row& row) {
  const auto is_small = [](const Cell& cell) { return cell.text[0] >= 'a' && cell.text[0] <= 'z'; };
  constexpr std::string_view title_words =
      "instance example problem data test shop flowshop plan schedule times the of for";
  for (const Cell& cell : row) {
    if (cell.is_number() || cell.text.empty() || is_digit(cell.text[0]) ||
        is_small(cell) != is_small(row[0]) ||
        find_word(title_words, lower_case(cell.text.substr(0, 20))))
      return true;
  }
  return false;
}

class BareTable {
 public:
  BareTable(Table& table, std::size_t start, const ReadOptions& options, Warnings& warnings)
      : table_(table),
        rows_(table.rows()),
        options_(options),
        warnings_(warnings),
        start_(start),
        first_(table.keyed ? 1 : start) {}

  Columns run() {
    const auto holds_times = [&](const Row& row) {
      return table_.generated ? row.count_numbers(1) > 0 : is_record(row, table_.separator);
    };
    while (first_ < rows_.size() && !table_.keyed && !holds_times(rows_[first_])) ++first_;
    if (first_ >= rows_.size()) {
      if (auto columns = named_operations()) return std::move(*columns);
      if (start_ < rows_.size()) ask_if_operations(table_, start_, options_);
      const auto has_one = [](const Row& row) {
        return row.count_numbers(2) == 1 && row.size() < 10;
      };
      if (const Rows rest = rows_.subspan(std::min(start_, rows_.size()));
          2 * std::ranges::count_if(rest, has_one) > std::ssize(rest) - 1 && !rest.empty()) {
        throw InputError(std::ranges::find_if(rest, has_one)->line,
                         "only one machine was found, and a job needs a time on each of two; for a "
                         "row per operation, name job, machine and time with `--columns`");
      }
      throw InputError(rows_.empty() ? 0 : rows_[0].line,
                       "there are no jobs, which have two times each; start the table with a "
                       "header such as job,p1,lag,p2, or name its own with `--columns`, which for "
                       "a row per operation takes job, machine and time");
    }
    top_ = table_.keyed ? 0 : row_of_words();
    if (is_row_of_labels()) top_ = first_++;
    note_unused(rows_.subspan(start_, top_.value_or(first_) - start_), warnings_);
    if (auto columns = bare_operations(table_, top_, first_, options_, warnings_))
      return std::move(*columns);
    if (top_) ask_if_operations(table_, *top_, options_);
    for (end_ = first_ + 1; end_ < rows_.size() && holds_times(rows_[end_]);) ++end_;
    const bool across = has_jobs_across();
    const bool could_turn =
        options_.rows.empty() && (across || end_ - first_ <= rows_[first_].size());
    Columns columns = across ? transposed() : as_it_is();
    if (could_turn) columns.other_reading = "; " + turning_advice(across);
    return columns;
  }

 private:
  void warn(std::size_t row, const std::string& text) {
    warnings_.push_back(InputError::at_line(rows_[row].line, text));
  }

  static std::string turning_advice(bool across) {
    return fmt::format("if each row is a {0}, use `--rows {0}s`", across ? "job" : "machine");
  }

  // Where words name the jobs and the machines, a row per operation has only one number.
  std::optional<Columns> named_operations() {
    const auto first = std::find_if(rows_.begin() + start_, rows_.end(), [](const Row& row) {
      return row.size() == 3 && row[2].is_number();
    });
    const std::size_t body = first - rows_.begin();
    const auto header =
        body > start_ && rows_[body - 1].size() == 3 ? std::optional(body - 1) : std::nullopt;
    note_unused(rows_.subspan(start_, header.value_or(body) - start_), warnings_);
    return bare_operations(table_, header, body, options_, warnings_);
  }

  // The row of headings above the times, past any rule and any row of units.
  [[nodiscard]] std::optional<std::size_t> row_of_words() const {
    const std::size_t width = rows_[first_].size();
    for (std::size_t index = first_; index-- > start_ && options_.header != false;) {
      const Row& row = rows_[index];
      if (is_rule(row) || is_comment(row) ||
          (index > start_ && time_unit(row[row.size() - 1].text) != nullptr))
        continue;
      if (row.size() < 2) break;
      const bool titular = reads_like_a_title(row);
      if (table_.separator == ' ' && (row.size() > width || (titular && !is_corner(row[0].text))))
        break;
      bool named = false;
      for (const Cell& cell : row) {
        named = named || (row.size() < 100 &&
                          read_heading(cell.text).field.value_or(job_field) != job_field);
      }
      const bool lacks_corner =
          row[0].column > 0 ||
          (!titular && (!rows_[first_][0].is_number() || table_.separator == ' '));
      if (named || row.size() + (lacks_corner ? 1 : 0) >= width) return index;
      break;
    }
    return std::nullopt;
  }

  // Whether the first row of numbers numbers the jobs or the machines.
  bool is_row_of_labels() {
    if (table_.keyed || first_ + 1 == rows_.size()) return false;
    if (options_.header) return *options_.header && !top_;
    const Row& row = rows_[first_];
    const Row& next = rows_[first_ + 1];
    const bool worded = !row[0].is_number();
    const Labels numbers = labels_across(row, worded ? 1 : 0);
    if (worded && is_corner(row[0].text) && row[0].text != next[0].text && are_distinct(numbers))
      return count_up(numbers) || row[0].text.size() > 1;
    if (table_.generated || !count_up(numbers)) return false;
    if (!worded && row.size() + 1 == next.size() &&
        (row[0].column > next[0].column || table_.separator == ' '))
      return true;
    if (top_ || (worded && numbers.size() < 4)) return false;
    // Here the numbers could be times that happen to count up.
    if (!worded && rows_.size() > first_ + 2 &&
        count_up(labels_down(rows_.subspan(first_), row[0].column)))
      return false;
    const bool labels = count_from(numbers, 0) || (numbers.size() > 3 && options_.columns.empty());
    options_.ask(
        row.line,
        fmt::format("{} could be labels, which is `--header yes`, or times, which is `--header no`",
                    in_quotes(text_of(row))),
        {{"header", labels ? "yes" : "no"}});
    return labels;
  }

  [[nodiscard]] bool has_left_labels() const {
    const Row& row = rows_[first_];
    if (!row[0].is_number() || table_.indexed) return true;
    return top_ && (rows_[*top_].size() < row.size() || is_corner(rows_[*top_][0].text));
  }

  // What the labels around the times tell.
  [[nodiscard]] std::optional<bool> labels_put_jobs_across() const {
    const Rows body = rows_.subspan(first_, end_ - first_);
    if (has_left_labels() && are_numbered_jobs(labels_down(body, body[0][0].column))) return false;
    if (!top_) return std::nullopt;
    const Row& top = rows_[*top_];
    const Labels labels =
        labels_across(top, has_left_labels() && top.size() >= body[0].size() ? 1 : 0);
    if (are_numbered_jobs(labels)) return true;
    if (count_up(labels) || are_whole_numbers(labels)) return std::nullopt;
    return has_left_labels() && read_heading(top[0].text).topic == Heading::Topic::machine;
  }

  // An instance has two or three times for each job, or as many as the flags reach for.
  bool has_jobs_across() {
    if (!options_.rows.empty()) return options_.rows == "machines";
    if (const auto across = labels_put_jobs_across()) return *across;
    const std::size_t height = end_ - first_;
    const std::size_t width = rows_[first_].size() - (has_left_labels() ? 1 : 0);
    const std::size_t highest = highest_chosen(options_);
    bool down = width <= 3 || (width == 4 && !has_left_labels() &&
                               holds_job_numbers(rows_.subspan(first_), rows_[first_][0].column));
    bool across = height == 2 || height == 3;
    // A lone number above the times counts the jobs.
    const Row& above = rows_[std::max<std::size_t>(top_.value_or(first_), 1) - 1];
    if (height != width && above.size() == 1 && above[0].text == std::to_string(width))
      down = false;
    bool turned = across && !down;
    if (highest > 0) {
      across = height >= 2 && height + (top_ ? 1 : 0) >= highest &&
               (options_.columns.empty() || height < width);
      turned =
          turned || rows_[first_].width < highest || (options_.columns.empty() && height < width);
    }
    if (!across) return false;
    // Of many machines, there are far more jobs still.
    const bool squarish = std::max(height, width) < 2 * std::min(height, width);
    const bool either =
        highest > 0 ? options_.columns.empty() && width >= highest && squarish : down;
    if (either) {
      options_.ask(rows_[first_].line,
                   "each row could be a job, which is `--rows jobs`, or a machine, which is "
                   "`--rows machines`",
                   {{"rows", turned ? "machines" : "jobs"}});
    }
    warn(first_, fmt::format("each row is taken for a {}; {}", turned ? "machine" : "job",
                             turning_advice(turned)));
    return turned;
  }

  Columns as_it_is() {
    Row header = top_ ? rows_[*top_] : Row();
    // A data frame without headings has 0, 1, 2 in their place.
    const bool cornered = top_ && header[0].column == rows_[first_][0].column && has_left_labels();
    const bool unnamed = count_from(labels_across(header, table_.indexed && cornered ? 1 : 0), 0);
    const bool labelled = top_ && has_left_labels() && rows_[first_][0].column == 0 &&
                          header[header.size() - 1].is_number();
    if (unnamed && options_.columns.empty()) header = Row();
    const bool indexed = table_.indexed;
    Columns columns = rows_as_jobs(table_, header, top_ ? *top_ + 1 : first_);
    columns.labelled = indexed || labelled;
    take_sections(columns, options_, warnings_);
    return columns;
  }

  Columns transposed() {
    const bool labelled = has_left_labels();
    const std::size_t margin = rows_[first_][0].column;
    std::vector<Row> rows;
    for (std::size_t index = top_.value_or(first_); index < end_;
         index = std::max(index + 1, first_)) {
      const Row& row = rows_[index];
      const std::size_t expected = rows_[first_].size();
      if (table_.separator == ' ' && row.size() != expected &&
          (index != top_ || row.size() + 1 != expected)) {
        throw InputError(row.line, fmt::format("the row has {} cells, but line {} has {}",
                                               row.size(), rows_[first_].line, expected));
      }
      const bool lacks_label = !labelled || (table_.separator == ' ' && row.size() < expected);
      Row& moved = rows.emplace_back();
      moved.line = row.line;
      for (Cell cell : row) {
        if (cell.column < margin) continue;
        cell.column += (lacks_label ? 1 : 0) - margin;
        moved.add(cell);
      }
    }
    for (const Row& row : rows_.subspan(end_)) {
      if (row.size() != rows_[first_].size() || !is_record(row, table_.separator) ||
          options_.as_first_release())
        continue;
      throw InputError(row.line,
                       "this row is like those of the machines, but stands apart from them; remove "
                       "it, or the text above it");
    }
    note_unused(rows_.subspan(end_), warnings_);
    std::ignore = table_.take_rows();
    // The 0, 1, 2 of a data frame name no jobs.
    const bool named = top_ && !(table_.keyed && count_from(labels_across(rows[0]), 0));
    if (top_ && !named) rows.erase(rows.begin());
    Columns columns = rows_as_columns(table_, rows);
    columns.labelled = named;
    columns.turned = true;
    return columns;
  }

  Table& table_;
  Rows rows_;
  const ReadOptions& options_;
  Warnings& warnings_;
  std::size_t start_;
  std::optional<std::size_t> top_;  // the row of headings or labels
  std::size_t first_;               // the first row of times
  std::size_t end_ = 0;             // of the rows of times that follow it without a break
};

}  // namespace

Columns bare_table(Table& table, std::size_t start, const ReadOptions& options,
                   Warnings& warnings) {
  return BareTable(table, start, options, warnings).run();
}

}  // namespace flowlag
