#include "io/layouts/benchmark.hpp"

#include <algorithm>
#include <set>
#include <span>
#include <utility>

#include <fmt/core.h>

#include "io/errors.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

struct Line {
  std::size_t number = 0;
  std::string_view text;
};
using Lines = std::span<const Line>;

// An instance: the line with its size, and the lines with its times.
struct Block {
  Line size;
  Lines body;
};

bool is_size_line(std::string_view text) {
  if (text.size() > 200 || text.find_first_not_of("0123456789 \t") != std::string_view::npos)
    return false;
  const std::size_t count = words_of(text).size();
  return count == 2 || count == 5;  // Taillard adds a seed and two bounds
}

bool starts_with_words(const Line& line, std::string_view words) {
  return lower_case(line.text.substr(0, words.size())) == words;
}

Block block_at(Lines lines) {
  Lines body = lines.subspan(1);
  if (!body.empty() && starts_with_words(body[0], "processing times")) body = body.subspan(1);
  const auto end = std::find_if(body.begin(), body.end(), [](const Line& line) {
    return line.text.starts_with("++") || starts_with_words(line, "number of jobs");
  });
  return {lines[0], {body.begin(), end}};
}

std::vector<Block> find_blocks(Lines lines) {
  std::vector<Block> blocks;
  bool announced = false;
  for (std::size_t index = 0; index < lines.size(); ++index) {
    const Line& line = lines[index];
    if (announced && is_size_line(line.text)) {
      blocks.push_back(block_at(lines.subspan(index)));
      index += blocks.back().body.size();
      announced = false;
    }
    announced = announced ||
                (starts_with_words(line, "number of jobs") &&
                 line.text.find("machines") != std::string_view::npos) ||
                (starts_with_words(line, "instance ") && index > 0 &&
                 lines[index - 1].text.starts_with("++"));
  }
  if (!blocks.empty() || lines.size() < 2 || !is_size_line(lines[0].text)) return blocks;
  // Lines as long as the first are a table without a header, unless that says "2 machines".
  const std::vector<std::string_view> size = words_of(lines[0].text);
  const auto as_long = [&](const Line& line) { return words_of(line.text).size() == size.size(); };
  const bool two_rows = size[0] == "2" && size[1] == std::to_string(lines.size() - 1);
  if (size[1] != "2" && !two_rows && std::all_of(lines.begin(), lines.end(), as_long) &&
      size.size() == 2)
    return {};
  return {block_at(lines)};
}

class Matrix {
 public:
  Matrix(const Block& block, const std::string& rows) : block_(block) {
    const std::vector<std::string_view> size = words_of(block.size.text);
    jobs_ = count_from(size[0], "jobs");
    machines_ = count_from(size[1], "machines");
    read_numbers();
    paired_ = numbers_.size() == 2 * jobs_ * machines_;
    if (!paired_ && numbers_.size() != jobs_ * machines_) {
      throw InputError(block.body.empty() ? block.size.number : block.body.back().number,
                       fmt::format("line {} announces {} jobs on {} machines, but {} numbers "
                                   "follow; the file is cut off, or is a table that needs a header",
                                   block.size.number, jobs_, machines_, numbers_.size()));
    }
    if (paired_) check_pairs();
    by_jobs_ = paired_ || (rows.empty() ? size.size() == 2 && rows_are_jobs() : rows == "jobs");
  }

  [[nodiscard]] std::size_t jobs() const { return jobs_; }
  [[nodiscard]] std::size_t machines() const { return machines_; }

  struct Entry {
    Decimal value = 0;
    std::size_t line = 0;
  };

  /// `machine` is counted from 1.
  [[nodiscard]] Entry at(std::size_t job, int machine) const {
    const std::size_t column = machine - 1;
    const std::size_t index = by_jobs_ ? job * machines_ + column : column * jobs_ + job;
    return numbers_[paired_ ? 2 * index + 1 : index];
  }

 private:
  [[nodiscard]] std::size_t count_from(std::string_view text, const char* what) const {
    const Decimal count = parse_decimal(text).value_or(0) / decimal_one;
    if (count >= 1 && count <= max_jobs) return static_cast<std::size_t>(count);
    throw InputError(block_.size.number,
                     fmt::format("{} {} are announced, but the limits are 1 and {}",
                                 in_quotes(text), what, max_jobs));
  }

  void read_numbers() {
    for (const Line& line : block_.body) {
      const std::vector<std::string_view> words = words_of(line.text);
      widths_.insert(words.size());
      if (numbers_.size() + words.size() > max_cells)
        throw InputError(line.number, fmt::format("more than the limit of {} numbers", max_cells));
      for (const std::string_view word : words) {
        const auto value = parse_decimal(word);
        if (!value)
          throw InputError(line.number, fmt::format("{} is not a number", in_quotes(word)));
        numbers_.push_back({*value, line.number});
      }
    }
  }

  void check_pairs() const {
    const Decimal first = numbers_[0].value == decimal_one ? decimal_one : 0;
    for (std::size_t pair = 0; pair < jobs_ * machines_; ++pair) {
      if (numbers_[2 * pair].value == first + static_cast<Time>(pair % machines_) * decimal_one)
        continue;
      throw InputError(numbers_[2 * pair].line,
                       "the pairs of machine and time are not in the order of the machines, so "
                       "this is no flow shop");
    }
  }

  [[nodiscard]] bool rows_are_jobs() const {
    const bool jobs = widths_ == std::set{machines_};
    if (jobs != (widths_ == std::set{jobs_})) return jobs;
    throw InputError(block_.size.number,
                     "a row of this matrix could be a job or a machine; choose with --rows jobs or "
                     "--rows machines");
  }

  const Block& block_;
  std::size_t jobs_ = 0;
  std::size_t machines_ = 0;
  std::vector<Entry> numbers_;
  std::set<std::size_t> widths_;
  bool paired_ = false;
  bool by_jobs_ = false;
};

std::vector<int> chosen_machines(const Block& block, std::size_t count,
                                 const ReadOptions& options) {
  std::vector<int> machines = options.machines;
  if (machines.empty() && count == (options.lag_machine ? 3 : 2)) {
    for (int machine = 1; std::cmp_less_equal(machine, count); ++machine) {
      if (machine != options.lag_machine) machines.push_back(machine);
    }
  }
  if (machines.size() != 2) {
    throw InputError(block.size.number,
                     fmt::format("the instance has {} machines; pick two with --machines 1,2, or "
                                 "add a third as the lags with --machines 1,3 --lag-machine 2",
                                 count));
  }
  if (options.lag_machine) machines.push_back(*options.lag_machine);
  for (const int machine : machines) {
    if (machine < 1 || std::cmp_greater(machine, count)) {
      throw InputError(
          block.size.number,
          fmt::format("there is no machine {}; they are counted from 1 to {}", machine, count));
    }
    if (std::count(machines.begin(), machines.end(), machine) > 1)
      throw InputError(fmt::format("machine {} is chosen twice", machine));
  }
  return machines;
}

}  // namespace

std::optional<Input> read_benchmark(std::string copy, const ReadOptions& options) {
  // Text from a web page has spaces that do not break.
  for (std::size_t at = 0; (at = copy.find("\u00A0", at)) != std::string::npos;)
    copy.replace(at, 2, "  ");
  std::string_view text = copy;
  std::vector<Line> lines;
  for (std::size_t number = 1; !text.empty(); ++number) {
    const std::string_view line = trim(take_line(text));
    if (line.find_first_not_of(",;") != std::string_view::npos && !line.starts_with('#') &&
        !line.starts_with("```"))
      lines.push_back({number, line});
  }
  const std::vector<Block> blocks = find_blocks(lines);
  if (blocks.empty()) return std::nullopt;
  const int wanted = options.instance.value_or(1);
  if (wanted < 1 || wanted > std::ssize(blocks)) {
    throw InputError(fmt::format("there is no instance {}; they are counted from 1 to {}", wanted,
                                 blocks.size()));
  }
  const Block& block = blocks[wanted - 1];
  const Matrix matrix(block, options.rows);
  const std::vector<int> machines = chosen_machines(block, matrix.machines(), options);
  std::vector<DecimalJob> jobs;
  for (std::size_t job = 0; job < matrix.jobs(); ++job) {
    std::vector<Matrix::Entry> times;
    times.reserve(machines.size());
    for (const int machine : machines) times.push_back(matrix.at(job, machine));
    const auto worst = std::find_if(times.begin(), times.end() - 1, [](Matrix::Entry time) {
      return time.value < 0 || time.value > max_time * decimal_one;
    });
    jobs.push_back({{},
                    times[0].value,
                    times.size() > 2 ? times[2].value : 0,
                    times[1].value,
                    {},
                    worst->line});
  }
  Input input = scale_jobs(std::move(jobs), options.lags.value_or(LagKind::min));
  input.instances_in_file = static_cast<int>(blocks.size());
  if (blocks.size() > 1 && !options.instance) {
    input.warnings.push_back(fmt::format(
        "this is the first of {} instances in the file; --instance picks another", blocks.size()));
  }
  return input;
}

}  // namespace flowlag
