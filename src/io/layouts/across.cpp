#include "io/layouts/across.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "io/errors.hpp"
#include "io/jobs/book_columns.hpp"
#include "io/jobs/column_flag.hpp"
#include "io/jobs/headings.hpp"
#include "io/jobs/labels.hpp"
#include "io/layouts/headed.hpp"
#include "io/layouts/rows.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

// A label with its values, which are the rest of its row or else the rows of numbers below it.
struct Series {
  std::string label;
  Heading heading;
  std::size_t begin = 0;  // of its rows
  std::size_t end = 0;
  std::size_t skipped = 0;  // the label's cells
  std::size_t size = 0;
  bool numeric = false;
  bool names_jobs = false;  // its first cell says so
  bool of_book = false;     // it is asked for, and may hold dates, names and gaps
};

// Between spaces, "Machine 1" and "Transport time" are two cells each.
Series series_at(Rows rows, std::size_t index, bool spaced) {
  constexpr std::size_t most_words = 6;
  const Row& row = rows[index];
  Series series{.label = {}, .heading = {}, .begin = index, .end = index + 1};
  const auto take_word = [&] {
    series.label += series.label.empty() ? "" : " ";
    series.label += row[series.skipped++].text;
  };
  const std::size_t words = std::min(row.size(), spaced ? most_words : 1);
  while (series.skipped < words && !row[series.skipped].is_number()) take_word();
  if (spaced && series.skipped > 0 && series.skipped < row.size() &&
      read_heading(series.label).family.empty() && !read_heading(series.label).field &&
      !read_heading(fmt::format("{} {}", series.label, row[series.skipped].text)).family.empty() &&
      (row.size() < series.skipped + 4 || !count_up(labels_across(row, series.skipped)))) {
    take_word();
  }
  series.heading = read_heading(series.label);
  series.size = row.size() - series.skipped;
  series.numeric = series.size > 0 && 2 * row.count_numbers() >= series.size;
  if (series.size > 0 || !series.heading.known()) return series;
  for (; series.end < rows.size() && rows[series.end].count_numbers() == rows[series.end].size();
       ++series.end) {
    series.size += rows[series.end].size();
    series.numeric = true;
  }
  return series;
}

bool is_chosen_for(Field field, std::string_view label, const ReadOptions& options) {
  Row header;
  header.append(label);
  return !columns_headed(header, chosen_for(options, field_names[field])).empty();
}

std::vector<Series> series_in(const Table& table, const ReadOptions& options) {
  const Rows rows = table.rows();
  std::vector<Series> all;
  for (std::size_t index = 0; index < rows.size() && all.size() < header_search_rows;) {
    const Row& row = rows[index];
    if (is_comment(row) || is_rule(row)) {
      ++index;
      continue;
    }
    Series& series = all.emplace_back(series_at(rows, index, table.separator == ' '));

    series.names_jobs = series.heading.field == job_field ||
                        read_heading(row[0].text).field == job_field ||
                        is_chosen_for(job_field, row[0].text, options);
    const auto book = book_heading(series.label);
    series.of_book = (book && is_asked_for(book->field, options)) ||
                     std::ranges::any_of(book_fields, [&](Field field) {
                       return is_chosen_for(field, series.label, options);
                     });
    index = series.end;
  }
  return all;
}

Row labels_of(const std::vector<Series>& all) {
  Row labels;
  for (const Series& series : all) labels.append(series.numeric ? series.label : "");
  return labels;
}

// The first series of a machine. A list of P1, P2, P3 is one of jobs, unless --rows says otherwise.
const Series* first_machine(const std::vector<Series>& all, const ReadOptions& options) {
  const Row labels = labels_of(all);
  if (options.rows == "jobs" || !heads_jobs(labels, options)) return nullptr;
  for (const char* const key : {"p1", "p2"}) {
    if (const auto found = columns_headed(labels, chosen_for(options, key)); !found.empty())
      return &all[found[0]];
  }
  const auto is_machine = [](const Series& series) {
    return series.numeric && !series.heading.family.empty();
  };
  const auto first = std::find_if(all.begin(), all.end(), is_machine);
  if (first == all.end()) return nullptr;
  const auto count = static_cast<std::size_t>(std::count_if(all.begin(), all.end(), is_machine));
  const bool has_lags = std::any_of(all.begin(), all.end(), [](const Series& series) {
    return series.heading.field == lag_field;
  });
  const bool capital = first->label[0] == 'P' || first->label[0] == 'T';
  const bool listed = count > 2 || (capital && first->heading.family.size() == 1 && !has_lags);
  const bool jobs = could_name_jobs(first->heading.family) && listed &&
                    (first->size <= 3 || first->size <= count);
  return jobs && options.rows.empty() ? nullptr : &*first;
}

class Transposer {
 public:
  Transposer(const Table& table, const Series& machine)
      : rows_(table.rows()),
        machine_(machine),
        margin_(rows_[machine.begin][0].column),
        by_order_(table.separator == ' ' || machine.end > machine.begin + 1) {}

  // Whether the row, which stands above the times, has a cell over each job.
  [[nodiscard]] bool could_name_the_jobs(const Series& series) const {
    const Row& row = rows_[series.begin];
    if (series.end > series.begin + 1) return false;
    if (series.names_jobs && row.size() > machine_.size)
      return !by_order_ || row.size() <= machine_.size + 2;
    if (row.size() < std::max<std::size_t>(2, machine_.size) || row.size() > machine_.size + 1)
      return false;
    const Labels names = labels_across(row, row.size() - machine_.size);
    if (by_order_ || !row[row.size() - 1].is_number()) {
      return count_up(names) || series.heading.topic == Heading::Topic::machine ||
             (!by_order_ && row[row.size() - machine_.size].column > margin_) || series.names_jobs;
    }
    return row[row.size() - machine_.size].column > margin_ &&
           (count_up(names) || row.size() == machine_.size ||
            series.heading.topic == Heading::Topic::machine);
  }

  [[nodiscard]] Row names(const Series& series) const {
    const Row& row = rows_[series.begin];
    if (!by_order_) return by_place(row);
    Series shifted = series;
    shifted.skipped = row.size() - machine_.size;
    if (shifted.skipped > 1 && read_heading(text_of(row)).known()) shifted.skipped = 1;
    shifted.label = shifted.skipped > 0 ? row[0].text : "";
    return by_order(shifted);
  }

  [[nodiscard]] Row values(const Series& series) const {
    if (!by_order_ && series.end == series.begin + 1) return by_place(rows_[series.begin]);
    if (series.size != machine_.size) {
      throw InputError(rows_[series.begin].line,
                       fmt::format("{} has {} values, but {} has {}", in_quotes(series.label),
                                   series.size, in_quotes(machine_.label), machine_.size));
    }
    return by_order(series);
  }

 private:
  [[nodiscard]] Row by_place(const Row& row) const {
    Row moved;
    moved.line = row.line;
    for (Cell cell : row) {
      if (cell.column < margin_) continue;
      cell.column -= margin_;
      moved.add(cell);
    }
    return moved;
  }

  [[nodiscard]] Row by_order(const Series& series) const {
    Row moved;
    moved.line = rows_[series.end - 1].line;
    moved.append(series.label);
    for (std::size_t index = series.begin; index < series.end; ++index) {
      const Row& row = rows_[index];
      for (std::size_t cell = index == series.begin ? series.skipped : 0; cell < row.size(); ++cell)
        moved.append(row[cell]);
    }
    return moved;
  }

  Rows rows_;
  const Series& machine_;
  std::size_t margin_;  // the column of the labels
  bool by_order_;       // values follow each other, and do not keep to columns
};

// The row that says it names the jobs, else the nearest one above the machine that could.
const Series* row_of_names(const std::vector<Series>& all, const Series& machine,
                           const Transposer& transposer, const ReadOptions& options) {
  const Series* names = nullptr;
  for (const Series& series : all) {
    const auto is_chosen = [&](Field field) { return is_chosen_for(field, series.label, options); };
    const bool has_times = series.heading.field.value_or(job_field) != job_field ||
                           !series.heading.family.empty() || series.heading.is_setup() ||
                           series.heading.counts_pieces ||
                           std::any_of(time_fields.begin(), time_fields.end(), is_chosen);
    if ((has_times && series.numeric) || series.of_book || !transposer.could_name_the_jobs(series))
      continue;
    if (series.names_jobs && (names == nullptr || !names->names_jobs)) names = &series;
    if (&series < &machine && (names == nullptr || !names->names_jobs)) names = &series;
  }
  return names;
}

// Between spaces, the 1 of "Setup 1" is first taken for a value.
void number_setups(std::vector<Series>& all, Rows rows, std::size_t jobs) {
  for (Series& series : all) {
    const Row& row = rows[series.begin];
    if (!series.heading.is_setup() || series.size != jobs + 1 || series.skipped == row.size())
      continue;
    series.label += fmt::format(" {}", row[series.skipped++].text);
    --series.size;
  }
}

bool holds_times(const Series& series, const Series& machine) {
  const bool named = !series.heading.family.empty() ||
                     series.heading.field.value_or(job_field) != job_field ||
                     series.heading.is_setup();
  // A lone title such as "Line 2" has a number too.
  return series.numeric &&
         (series.size == machine.size || (named && series.size > 1) ||
          series.begin == machine.begin || (named && series.begin > machine.begin));
}

}  // namespace

bool labels_its_machines(const Table& table, const ReadOptions& options) {
  return first_machine(series_in(table, options), options) != nullptr;
}

std::optional<Columns> jobs_across(Table& table, const ReadOptions& options, bool has_header,
                                   Warnings& warnings) {
  std::vector<Series> all = series_in(table, options);
  const Series* const machine = first_machine(all, options);
  if (machine == nullptr) return std::nullopt;
  if (table.separator == ' ') number_setups(all, table.rows(), machine->size);
  const bool job_like =
      !machine->heading.family.empty() && could_name_jobs(machine->heading.family);
  if (has_header && job_like && options.rows.empty()) return std::nullopt;
  if (options.rows.empty() && machine->size <= 3 && has_header) {
    options.ask(
        table.rows()[machine->begin].line,
        fmt::format(
            "{} could be a machine, which is `--rows machines`, or a job, which is `--rows jobs`",
            in_quotes(machine->label)),
        {{"rows", "machines"}});
  }
  const Transposer transposer(table, *machine);
  const Series* const names = row_of_names(all, *machine, transposer, options);
  std::vector<Row> rows;
  if (names != nullptr) rows.push_back(transposer.names(*names));
  std::vector<const Row*> unused;
  for (const Series& series : all) {
    if (&series == names) continue;
    // A line of sizes may be as long as a row of two jobs.
    if (series.of_book ||
        (holds_times(series, *machine) && (!series.label.empty() || &series > machine))) {
      rows.push_back(transposer.values(series));
      continue;
    }
    for (std::size_t index = series.begin; index < series.end; ++index)
      unused.push_back(&table.rows()[index]);
  }
  for (const Row& row : Rows(table.rows()).subspan(all.back().end)) unused.push_back(&row);
  require_no_field(unused, options);
  note_unused(unused, warnings);
  std::ignore = table.take_rows();
  Columns columns = rows_as_columns(table, rows);
  columns.labelled = names != nullptr;
  return columns;
}

}  // namespace flowlag
