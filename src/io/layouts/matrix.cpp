#include "io/layouts/matrix.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "io/errors.hpp"
#include "io/layouts/bare.hpp"
#include "io/layouts/block_columns.hpp"
#include "io/layouts/headed.hpp"
#include "io/layouts/operations.hpp"
#include "io/layouts/rows.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

using Form = Block::Form;

[[noreturn]] void refuse(const Lines& lines, const Block& block) {
  const Sizes& sizes = block.sizes;
  const std::size_t line = lines.row(sizes.begin).line;
  if (block.form == Form::job_shop) {
    throw InputError(line,
                     "the pairs of machine and time are not in the order of the machines, so this "
                     "is no flow shop");
  }
  if (!sizes.ordered && lines.width(sizes.begin) == 1 &&
      lines.count_alike(sizes.begin) == lines.size() - sizes.begin) {
    throw InputError(
        line,
        "only one machine was found, and a job needs a time on each of two; if the "
        "first two numbers are sizes, the others do not fit them, and the file may be cut off");
  }
  for (const auto& [count, what] :
       {std::pair{sizes.jobs, "jobs"}, std::pair{sizes.machines, "machines"}}) {
    if (count >= 1 && count <= max_jobs) continue;
    throw InputError(line, fmt::format("\"{}\" {} are announced, but the limits are 1 and {}; if "
                                       "this line is a job, use `--header no`",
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
  throw InputError(
      lines.row(block.end - 1).line,
      fmt::format("line {0} announces {1} jobs on {2} machines, but {3} numbers follow; the file "
                  "is cut off, or, if line {0} is a job, needs `--header no`",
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
                 std::vector<const Row*> before, std::vector<const Row*> after,
                 Warnings& warnings) {
  for (std::size_t line = &block == blocks.data() ? block.sizes.begin : 0; line-- > 0;)
    before.insert(before.begin(), &lines.row(line));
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
  if (blocks.size() > 1 && !options.instance)
    options.ask(0,
                fmt::format("the file has {} instances; pick one with `--instance`", blocks.size()),
                {{"instance", "1"}});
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
    // Between spaces it is how benchmarks are written.
    if (table.separator == ' ') {
      warnings.push_back(InputError::at_line(
          sizes.line, fmt::format("{} is taken for the sizes; if it is a job, use `--header no`",
                                  in_quotes(text_of(sizes)))));
    } else {
      options.ask(
          sizes.line,
          fmt::format(
              "{} could be the sizes, which is `--header yes`, or a job, which is `--header no`",
              in_quotes(text_of(sizes))),
          {{"header", job ? "no" : "yes"}});
    }
    if (job) return std::nullopt;
  }

  const std::size_t end = wanted < std::ssize(blocks) ? blocks[wanted].sizes.begin : lines.size();
  auto [columns, before, after] =
      block_columns(lines, block, end, table.separator, options, warnings);
  for (const std::vector<const Row*>* const rows : {&before, &after})
    require_no_field(*rows, options);
  note_around(lines, blocks, block, std::move(before), std::move(after), warnings);

  columns.instances_in_file = static_cast<int>(blocks.size());
  return std::move(columns);
}

}  // namespace flowlag
