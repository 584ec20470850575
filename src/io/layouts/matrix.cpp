#include "io/layouts/matrix.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "io/errors.hpp"
#include "io/layouts/bare.hpp"
#include "io/layouts/blocks.hpp"
#include "io/layouts/headed.hpp"
#include "io/layouts/operations.hpp"
#include "io/layouts/rows.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

using Form = Block::Form;

constexpr std::size_t most_sections = 10;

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
  std::vector<const Row*> add_sections(std::size_t end) {
    std::vector<const Row*> unused;
    for (std::size_t line = block_.end; line < end;) {
      const bool captioned = lines_.width(line) == 0 && line + 1 < end;
      const std::size_t begin = line + (captioned ? 1 : 0);
      const std::size_t after =
          lines_.is_labelled(begin) ? begin + 1 : std::min(end, lines_.plain_end(begin));
      if (lines_.numbers_before(after) - lines_.numbers_before(begin) != jobs_ ||
          strides_.size() == machines_ + most_sections) {
        for (const std::size_t stop = std::max(line + 1, captioned ? 0 : after); line < stop;
             ++line)
          unused.push_back(&lines_.row(line));
        continue;
      }
      std::string heading =
          captioned ? text_of(lines_.row(line)) : fmt::format("line {}", lines_.row(begin).line);
      if (lines_.is_labelled(begin)) heading = lines_.row(begin)[0].text;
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
    for (std::size_t line = block_.begin; line < lines_.size(); ++line)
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
                       "a row of this matrix could be a job or a machine; choose with --rows jobs "
                       "or --rows machines");
    }
    const bool usual =
        block_.form == Form::rectangle && block_.width == machines_ && jobs_ != machines_;
    by_jobs_ = options_.rows.empty() ? usual : options_.rows == "jobs";
    if (block_.form == Form::wrapped) return;
    if (block_.sizes.ordered && jobs_ != machines_ && by_jobs_ != usual) {
      warnings_.emplace_back("the sizes say which is the number of jobs, so --rows has no effect");
      by_jobs_ = usual;
    }
    const bool open = options_.rows.empty() && !taillard && !block_.sizes.ordered;
    const bool other_suits = open && suits_the_flags(jobs_);
    if (other_suits && !suits_the_flags(machines_)) by_jobs_ = !usual;
    if (by_jobs_ != usual) std::swap(jobs_, machines_);
    if (!open) return;
    const std::string other = fmt::format("for {} jobs on {} machines, use --rows {}", machines_,
                                          jobs_, by_jobs_ ? "machines" : "jobs");
    if (other_suits) {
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

[[noreturn]] void refuse(const Lines& lines, const Block& block) {
  const Sizes& sizes = block.sizes;
  const std::size_t line = lines.row(sizes.begin).line;
  if (block.form == Form::job_shop) {
    throw InputError(line,
                     "the pairs of machine and time are not in the order of the machines, so this "
                     "is no flow shop");
  }
  for (const auto& [count, what] :
       {std::pair{sizes.jobs, "jobs"}, std::pair{sizes.machines, "machines"}}) {
    if (count >= 1 && count <= max_jobs) continue;
    throw InputError(line, fmt::format("\"{}\" {} are announced, but the limits are 1 and {}; if "
                                       "this line is a job, use --header no",
                                       count, what, max_jobs));
  }
  const std::size_t found = lines.numbers_before(block.end) - lines.numbers_before(block.begin);
  if (block.end < lines.size() && found < sizes.jobs * sizes.machines &&
      lines.row(block.end).count_numbers(1) > 0) {
    for (const Cell& cell : lines.row(block.end)) {
      if (!cell.is_number())
        throw InputError(lines.row(block.end).line,
                         fmt::format("{} is not a number", in_quotes(cell.text)));
    }
  }
  throw InputError(lines.row(block.end - 1).line,
                   fmt::format("line {0} announces {1} jobs on {2} machines, but {3} numbers "
                               "follow; the file is cut off, "
                               "or, if line {0} is a job, needs --header no",
                               line, sizes.jobs, sizes.machines, found));
}

// What each line is, if the sizes count the jobs of a table with more times than machines.
std::optional<std::string> rows_of_wider_table(const Lines& lines, const Block& block,
                                               const ReadOptions& options) {
  const std::size_t height = lines.count_alike(block.begin);
  const std::size_t width = lines.width(block.begin);
  if (block.begin + height != block.end || lines.width(block.end) > 0 ||
      starts_with_pairs(lines, block))
    return std::nullopt;
  const auto counts = [&](std::size_t jobs, std::size_t times) {
    const auto [first, second] = std::pair{block.sizes.jobs, block.sizes.machines};
    const std::size_t machines = first == jobs ? second : first;
    return (first == jobs || second == jobs) && times > machines &&
           (machines == 2 || !options.columns.empty());
  };
  if (options.rows != "machines" && counts(height, width)) return "jobs";
  if (options.rows != "jobs" && width > 2 && counts(width, height)) return "machines";
  return std::nullopt;
}

// Whether the sizes are as long as the lines below them, and so could be one more job.
bool could_be_a_job(const Lines& lines, const Block& block) {
  const Sizes& sizes = block.sizes;
  return !sizes.worded && !sizes.ordered && sizes.end == sizes.begin + 1 &&
         lines.count_alike(sizes.begin) >= block.end - sizes.begin;
}

// Of the lines before and after the block. A collection has prose around its instances.
void note_around(const Lines& lines, const std::vector<Block>& blocks, const Block& block,
                 std::vector<const Row*> after, Warnings& warnings) {
  std::vector<const Row*> before;
  for (std::size_t line = &block == blocks.data() ? 0 : block.sizes.begin; line < block.begin;
       ++line) {
    const bool is_sizes = line >= block.sizes.begin && line < block.sizes.end;
    if (line != block.top && !is_sizes) before.push_back(&lines.row(line));
  }
  if (const Row& sizes = lines.row(block.sizes.begin);
      block.sizes.numbers > 2 && !block.sizes.ordered) {
    warnings.push_back(InputError::at_line(
        sizes.line, fmt::format("of {}, only the two sizes are used", in_quotes(text_of(sizes)))));
  }
  for (std::vector<const Row*>* const rows : {&before, &after}) {
    if (blocks.size() > 1)
      std::erase_if(*rows, [](const Row* row) { return !is_record(*row, ' '); });
    note_unused(*rows, warnings);
  }
}

}  // namespace

bool opens_with_matrix(const Table& table, const ReadOptions& options) {
  if (table.generated || options.header == false) return false;
  const Lines lines(table.rows());
  const std::vector<Block> blocks = find_blocks(lines, table.separator, options);
  if (blocks.empty() || blocks[0].form == Form::broken || blocks[0].end == lines.size() ||
      !lines.is_plain(blocks[0].begin))
    return false;
  const Row* const first_times = &lines.row(blocks[0].begin);
  return std::none_of(table.rows().data(), first_times, [&](const Row& row) {
    return heads_jobs(row, options) || heads_operations(row, options);
  });
}

std::optional<Columns> sized_matrix(Table& table, const ReadOptions& options, Warnings& warnings) {
  if (table.generated || options.header == false) return std::nullopt;
  const Lines lines(table.rows());
  const std::vector<Block> blocks = find_blocks(lines, table.separator, options);
  if (blocks.empty()) return std::nullopt;
  const int wanted = options.instance.value_or(1);
  if (wanted < 1 || wanted > std::ssize(blocks)) {
    throw InputError(fmt::format("there is no instance {}; they are counted from 1 to {}", wanted,
                                 blocks.size()));
  }
  const Block& block = blocks[wanted - 1];
  const Row& sizes = lines.row(block.sizes.begin);
  if (block.form == Form::broken && blocks.size() == 1) {
    ReadOptions settled = options;
    settled.rows = rows_of_wider_table(lines, block, options).value_or("");
    if (settled.rows.empty() && options.header == true && could_be_a_job(lines, block))
      return std::nullopt;
    if (!settled.rows.empty()) {
      settled.header = false;
      const std::size_t start = &lines.row(block.sizes.end - 1) - table.rows().data() + 1;
      note_unused(Rows(table.rows()).first(start), warnings);
      if (block.begin > block.sizes.end) settled.header.reset();
      Columns columns = bare_table(table, start, settled, warnings);
      columns.in_usual_order = false;
      return columns;
    }
  }
  if (block.form == Form::broken || block.form == Form::job_shop) refuse(lines, block);
  if (!options.header && could_be_a_job(lines, block)) {
    // In a small table of two columns, sizes that fit are likelier to be chance.
    const bool job =
        table.separator != ' ' && block.end - block.begin < 3 && block.end == lines.size();
    warnings.push_back(InputError::at_line(
        sizes.line, fmt::format("{} is taken for {}, use --header {}", in_quotes(text_of(sizes)),
                                job ? "a job; if these are the sizes" : "the sizes; if it is a job",
                                job ? "yes" : "no")));
    if (job) return std::nullopt;
  }
  Matrix matrix(lines, block, options, warnings);
  const std::size_t end = wanted < std::ssize(blocks) ? blocks[wanted].sizes.begin : lines.size();
  note_around(lines, blocks, block, matrix.add_sections(end), warnings);
  if (blocks.size() > 1 && !options.instance) {
    warnings.push_back(fmt::format(
        "this is the first of {} instances in the file; --instance picks another", blocks.size()));
  }
  Columns columns = std::move(matrix).finish(table.separator);
  columns.instances_in_file = static_cast<int>(blocks.size());
  return columns;
}

}  // namespace flowlag
