#include "io/layouts/sections.hpp"

#include <algorithm>
#include <unordered_map>

#include <fmt/format.h>

#include "io/jobs/labels.hpp"
#include "io/layouts/blocks.hpp"
#include "io/layouts/headed.hpp"
#include "io/layouts/rows.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

bool has_numbers(const Row& row) {
  return row.count_numbers(1) > 0 && !is_comment(row);
}

// Whether the cell opens a table of something else than jobs.
bool opens_other_table(std::string_view text) {
  return names_other_data(text) || read_heading(text).topic == Heading::Topic::machine;
}

class SectionReader {
 public:
  SectionReader(Columns& columns, const ReadOptions& options)
      : columns_(columns), rows_(columns.rows), options_(options) {}

  void run(Warnings& warnings) {
    if (!find_start()) return;
    split_spaced_lists();
    for (std::size_t job = 0; job < jobs_.size(); ++job)
      names_.emplace(jobs_[job]->text(name_), job);
    std::size_t count = 0;
    for (const Row* row = start_; row != end(); ++count) {
      const Row* const body = std::find_if(row, end(), has_numbers);
      const Row* const after =
          is_labelled_list(*row) ? row + 1 : std::find_if_not(body, end(), has_numbers);
      if (count == header_search_rows || !read_section({row, body}, {body, after})) return;
      row = after;
    }
    if (!append_columns()) return;
    require_no_field(unused_, options_);
    note_unused(unused_, warnings);
    columns_.rows.resize(start_ - rows_.data());
  }

 private:
  [[nodiscard]] const Row* end() const { return rows_.data() + rows_.size(); }

  // False if the rows may be jobs, or lags that do not fit the jobs.
  bool read_section(Rows captions, Rows body) {
    const Row& first = captions.empty() ? body[0] : captions[0];
    const std::string caption = captions.empty() ? std::string(first[0].text) : caption_of(first);
    const bool known = names_other_data(caption) || opens_other_table(first[0].text);
    if (!body.empty() && added_.size() < most_sections &&
        (add_list(captions, body, known) || add_keyed(captions, body)))
      return true;
    // A job whose times are missing looks like a caption too.
    const auto gap = [](const Row* row) { return row->line - (row - 1)->line; };
    const bool set_off = gap(&first) > (jobs_.size() > 1 ? gap(jobs_[1]) : 1);
    if (&first == start_ && (body.empty() || is_comment(first) || !(known || set_off)))
      return false;
    if (!body.empty() && read_heading(caption).field == lag_field) return false;
    const bool own_table = set_off && first.size() > 1 && columns_.separator != ' ' &&
                           opens_other_table(first[0].text) && !heads_jobs(first, options_);
    for (const Row& row : Rows(&first, captions.size() + body.size())) {
      const Cell name = row.at(name_);
      const bool about_a_job = known && !name.is_number() && names_.contains(name.text);
      if (is_like_a_job(row, true) && !own_table && !about_a_job) return false;
      unused_.push_back(&row);
    }
    return true;
  }

  // With `any_name`, also if its name is a number and the first job's is not, or the reverse.
  [[nodiscard]] bool is_like_a_job(const Row& row, bool any_name) const {
    return row.count_numbers(2) == 2 && !is_comment(row) &&
           row[row.size() - 1].column < columns_.header.width &&
           (row.at(name_).is_number() == jobs_[0]->at(name_).is_number() ||
            (any_name && row.size() == jobs_[0]->size()));
  }

  // As "Due dates,20,25,30,35".
  [[nodiscard]] bool is_labelled_list(const Row& row) const {
    return row.size() == jobs_.size() + 1 && row.size() > columns_.header.width &&
           row.count_numbers() == jobs_.size() && names_other_data(row[0].text);
  }

  // At the first row of words below the jobs. A comment counts only above a row that is no job.
  bool find_start() {
    name_ = columns_.header[0].column;
    for (start_ = rows_.data(); start_ != end(); ++start_) {
      const Row& row = *start_;
      if (row.count_numbers(2) == 2 && !is_comment(row)) {
        if (!jobs_.empty() && is_labelled_list(row)) return true;
        // A row of the wrong length must keep it, to be refused.
        if (row[row.size() - 1].column >= columns_.header.width && columns_.as_typed) return false;
        jobs_.push_back(&row);
      } else if (!jobs_.empty() && !has_numbers(row) && !is_rule(row) && start_ + 1 != end() &&
                 (!is_comment(row) ||
                  (has_numbers(start_[1]) && !is_like_a_job(start_[1], false)))) {
        return true;
      }
    }
    return false;
  }

  // A list may have spaces between its numbers where the table has another separator.
  void split_spaced_lists() {
    for (Row& row : std::span(columns_.rows).subspan(start_ + 1 - rows_.data())) {
      if (row.size() != 1 || row.bytes() < 2 * jobs_.size() - 1) continue;
      Row list;
      list.line = row.line;
      list.width = columns_.header.width;  // right of the table, so that it never passes for a job
      for (const std::string_view word : words_of(row[0].text)) list.append(word);
      if (list.size() == jobs_.size() && list.count_numbers() == list.size()) row = list;
    }
  }

  // A number for each job, in the order of the jobs.
  bool add_list(Rows captions, Rows body, bool known) {
    std::vector<Cell> cells;
    for (const Row& row : body) {
      if (!known && is_like_a_job(row, true)) return false;
      for (std::size_t index = captions.empty() ? 1 : 0; index < row.size(); ++index) {
        if (!row[index].is_number() || cells.size() == jobs_.size()) return false;
        cells.push_back(row[index]);
      }
    }
    if (cells.size() != jobs_.size()) return false;
    added_.emplace_back(
        captions.empty() ? std::string(body[0][0].text) : caption_of(captions.back()),
        std::move(cells));
    return true;
  }

  // A row for each job, in any order, which starts with its name.
  bool add_keyed(Rows captions, Rows body) {
    if (captions.empty() || body.size() != jobs_.size() || body[0].size() > most_sections ||
        heads_jobs(captions.back(), options_))
      return false;
    std::vector<const Row*> of_job(jobs_.size());
    for (const Row& row : body) {
      const auto job = names_.find(row[0].text);
      if (job == names_.end() || of_job[job->second] != nullptr) return false;
      of_job[job->second] = &row;
    }
    const Row& top = captions.back();
    const bool headed = top.size() > 1 &&
                        (columns_.separator != ' ' || read_heading(top[0].text).field == job_field);
    std::size_t width = 0;
    for (const Row& row : body) width = std::max(width, row[row.size() - 1].column + 1);
    const std::size_t first = body[0][0].column + 1;
    if (width > first + most_sections) return false;
    for (std::size_t column = first; column < width; ++column) {
      std::string heading = headed ? std::string(top.text(column)) : caption_of(top);
      if (!headed && width > first + 1) heading += fmt::format(" {}", column - first + 1);
      std::vector<Cell>& cells = added_.emplace_back(heading, std::vector<Cell>()).second;
      for (const Row* const row : of_job) cells.push_back(row->at(column));
    }
    return true;
  }

  bool append_columns() {
    std::size_t column = columns_.header.width;
    for (const Row* const job : jobs_) {
      // Between spaces a missing cell shows only in the row's length.
      if (!added_.empty() && columns_.separator == ' ' && job->width != jobs_[0]->width)
        return false;
      column = std::max(column, job->width);
    }
    for (auto& [heading, cells] : added_) {
      columns_.header.add({column, heading});
      for (std::size_t job = 0; job < jobs_.size(); ++job) {
        cells[job].column = column;
        columns_.rows[jobs_[job] - rows_.data()].add(cells[job]);
      }
      ++column;
    }
    return true;
  }

  Columns& columns_;
  Rows rows_;
  const ReadOptions& options_;
  std::size_t name_ = 0;  // the first column
  std::vector<const Row*> jobs_;
  const Row* start_ = nullptr;  // of the first section
  std::unordered_map<std::string_view, std::size_t> names_;
  std::vector<std::pair<std::string, std::vector<Cell>>> added_;  // a heading, and a cell per job
  std::vector<const Row*> unused_;
};

}  // namespace

void take_sections(Columns& columns, const ReadOptions& options, Warnings& warnings) {
  if (!columns.counted && !columns.header.empty()) SectionReader(columns, options).run(warnings);
}

}  // namespace flowlag
