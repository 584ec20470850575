#include "io/layouts/block_columns.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "io/errors.hpp"
#include "io/layouts/rows.hpp"

namespace flowlag {
namespace {

using Form = Block::Form;

// Where a column's number for each job stands among all the numbers of the file.
struct Stride {
  std::size_t first = 0;
  std::size_t step = 1;
};

class Matrix {
 public:
  Matrix(const Lines& lines, const Block& block, const ReadOptions& options, Warnings& warnings)
      : lines_(lines),
        block_(block),
        options_(options),
        warnings_(warnings),
        jobs_(block.sizes.jobs),
        machines_(block.sizes.machines) {
    columns_.header.line = lines.row(block.sizes.begin).line;
    columns_.header.append("");
    orient();
    const std::size_t skipped = block.numbered && block.form == Form::rectangle ? 1 : 0;
    const std::size_t first = lines.numbers_before(block.begin) + skipped;
    for (std::size_t machine = 0; machine < machines_; ++machine) {
      columns_.machines.push_back(machine + 1);
      Stride stride{first + machine * (jobs_ + skipped), 1};
      if (by_jobs_) stride = {first + machine, machines_ + skipped};
      if (block.form == Form::pairs) stride = {first + 2 * machine + 1, 2 * machines_};
      add_column(fmt::format("machine {}", machine + 1), stride);
    }
  }

  // Each section with a number per job becomes a column. Returns the other lines.
  std::vector<const Row*> add_sections(std::size_t first, std::size_t end) {
    std::vector<const Row*> unused;
    for (std::size_t line = first; line < end;) {
      const bool captioned = lines_.width(line) == 0 && line + 1 < end;
      const std::size_t begin = line + (captioned ? 1 : 0);
      const std::size_t after = std::min(end, lines_.section_end(begin));
      if (lines_.numbers_before(after) - lines_.numbers_before(begin) != jobs_ ||
          strides_.size() == machines_ + most_sections) {
        for (const std::size_t stop = std::max(line + 1, captioned ? 0 : after); line < stop;
             ++line)
          unused.push_back(&lines_.row(line));
        continue;
      }
      std::string heading = lines_.caption(begin, line);
      if (heading.empty()) heading = fmt::format("line {}", lines_.row(begin).line);
      if (lines_.is_labelled(begin) && captioned) unused.push_back(&lines_.row(line));
      add_column(heading, {lines_.numbers_before(begin), 1});
      line = after;
    }
    return unused;
  }

  Columns finish(char separator) && {
    // Between spaces, benchmark files have a decimal point.
    columns_.separator = separator == ' ' ? ',' : separator;
    columns_.counted = columns_.indexed = columns_.labelled = true;
    Row row;
    for (std::size_t job = 0; job < jobs_; ++job) {
      row.restart(lines_.row(lines_.line_with(strides_[0].first + job * strides_[0].step)).line);
      row.append(name_of(job));
      for (const Stride stride : strides_)
        row.append(lines_.number(stride.first + job * stride.step));
      columns_.rows.push_back(row);
    }
    std::vector<std::pair<std::size_t, std::size_t>> starts;  // a first number, and its line
    for (std::size_t line = block_.sizes.end; line < lines_.size(); ++line)
      starts.emplace_back(lines_.numbers_before(line), lines_.row(line).line);
    columns_.line_of = [starts, strides = strides_](std::size_t job, std::size_t column) {
      const Stride stride = strides[std::max<std::size_t>(column, 1) - 1];
      const std::pair key{stride.first + job * stride.step, SIZE_MAX};
      return std::prev(std::upper_bound(starts.begin(), starts.end(), key))->second;
    };
    return std::move(columns_);
  }

 private:
  void add_column(std::string_view heading, Stride stride) {
    columns_.header.append(heading);
    strides_.push_back(stride);
  }

  [[nodiscard]] Cell name_of(std::size_t job) const {
    if (block_.form != Form::rectangle) return {};
    if (by_jobs_ && (block_.numbered || lines_.is_labelled(block_.begin)))
      return lines_.row(block_.begin + job)[0];
    if (by_jobs_ || !block_.top) return {};
    const Row& top = lines_.row(*block_.top);
    return top[top.size() - jobs_ + job];
  }

  [[nodiscard]] bool suits_the_flags(std::size_t machines) const {
    const std::size_t highest = highest_chosen(options_);
    if (options_.machines.empty() && options_.lag_machine) return machines == 3;
    return highest > 0 ? machines >= highest : machines == 2;
  }

  // The number of jobs comes first, unless only the other order gives as many machines as are
  // needed.
  void orient() {
    if (block_.form == Form::pairs) return;
    const bool taillard = block_.sizes.numbers == 5;
    if (options_.rows.empty() && !taillard &&
        (block_.form == Form::wrapped || jobs_ == machines_)) {
      throw InputError(columns_.header.line,
                       "a row of this matrix could be a job or a machine; choose with `--rows "
                       "jobs` or `--rows machines`");
    }
    const bool usual =
        block_.form == Form::rectangle && block_.width == machines_ && jobs_ != machines_;
    by_jobs_ = options_.rows.empty() ? usual : options_.rows == "jobs";
    if (block_.form == Form::wrapped) return;
    if (block_.sizes.ordered && jobs_ != machines_ && by_jobs_ != usual) {
      warnings_.emplace_back(
          "the sizes say which is the number of jobs, so `--rows` has no effect");
      by_jobs_ = usual;
    }
    const bool open = options_.rows.empty() && !taillard && !block_.sizes.ordered;
    const bool other_suits = open && suits_the_flags(jobs_);
    if (other_suits && !suits_the_flags(machines_)) by_jobs_ = !usual;
    if (by_jobs_ != usual) std::swap(jobs_, machines_);
    if (!open) return;
    const std::string other = fmt::format("for {} jobs on {} machines, use `--rows {}`", machines_,
                                          jobs_, by_jobs_ ? "machines" : "jobs");
    if (other_suits && suits_the_flags(block_.sizes.machines) && jobs_ < machines_) {
      options_.ask(
          columns_.header.line,
          fmt::format("the sizes could mean {} jobs on {} machines, which is `--rows {}`; {}",
                      jobs_, machines_, by_jobs_ ? "jobs" : "machines", other),
          {{"rows", by_jobs_ ? "jobs" : "machines"}});
    } else if (other_suits) {
      warnings_.push_back(InputError::at_line(
          columns_.header.line, fmt::format("the sizes are read as {} jobs on {} machines; {}",
                                            jobs_, machines_, other)));
    }
    columns_.other_reading = "; " + other;
  }

  const Lines& lines_;
  const Block& block_;
  const ReadOptions& options_;
  Warnings& warnings_;
  std::size_t jobs_;
  std::size_t machines_;
  bool by_jobs_ = true;
  std::vector<Stride> strides_;
  Columns columns_;
};

}  // namespace

BlockColumns block_columns(const Lines& lines, const Block& block, std::size_t end, char separator,
                           const ReadOptions& options, Warnings& warnings) {
  Matrix matrix(lines, block, options, warnings);
  std::vector<const Row*> before =
      matrix.add_sections(block.sizes.end, block.top.value_or(block.begin));
  std::vector<const Row*> after = matrix.add_sections(block.end, end);
  return {std::move(matrix).finish(separator), std::move(before), std::move(after)};
}

}  // namespace flowlag
