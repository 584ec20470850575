#include "io/layouts/sizes.hpp"

#include <algorithm>

#include "io/jobs/labels.hpp"
#include "io/layouts/rows.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

constexpr std::size_t longest_size_line = 200;

// The whole numbers of a line, and its words for jobs ('j') and machines ('m') in their order.
struct Reading {
  std::vector<std::size_t> numbers;
  std::string subjects;
};

std::optional<Reading> read_line(const Lines& lines, std::size_t line) {
  if (line >= lines.size() || lines.row(line).bytes() > longest_size_line) return std::nullopt;
  Reading reading;
  for (const Cell& cell : lines.row(line)) {
    const auto value = cell.kind == Cell::Kind::number ? cell.value : parse_decimal(cell.text);
    if (cell.is_number() && (!value || *value < 0 || *value % decimal_one != 0))
      return std::nullopt;
    for (const std::string& token : tokens_of(value ? to_text(*value) : cell.text)) {
      if (is_digit(token[0]))
        reading.numbers.push_back(
            std::min<std::uint64_t>(std::stoull(token.substr(0, 18)), SIZE_MAX));
      if (find_word("n jobs job njobs nbjobs numjobs tasks aufträge tâches trabajos tareas", token))
        reading.subjects += 'j';
      if (find_word("m machines machine nmachines nbmachines nummachines stages maschinen máquinas "
                    "maquinas",
                    token))
        reading.subjects += 'm';
    }
  }
  return reading;
}

}  // namespace

Lines::Lines(Rows rows) {
  std::uint32_t before = 0;
  for (const Row& row : rows) {
    if (is_comment(row)) continue;
    const std::size_t numbers = row.count_numbers();
    const bool labelled = numbers >= 2 && numbers + 1 == row.size() && !row[0].is_number();
    lines_.push_back({&row, before, 0, 0, 0, labelled});
    if (labelled || numbers == row.size()) before += numbers;
  }
  lines_.push_back({nullptr, before});
  for (std::size_t line = size(); line-- > 0;) {
    const bool alike = width(line) == width(line + 1) && is_labelled(line) == is_labelled(line + 1);
    lines_[line].alike = 1 + (alike ? lines_[line + 1].alike : 0);
    lines_[line].plain = is_plain(line) ? 1 + lines_[line + 1].plain : 0;
    const bool goes_on = lines_[line].row + 1 == lines_[line + 1].row;
    lines_[line].section = is_plain(line) ? 1 + (goes_on ? lines_[line + 1].section : 0) : 0;
  }
}

std::string Lines::caption(std::size_t line, std::size_t first) const {
  if (line == 0 || line >= size()) return {};
  if (is_labelled(line)) return std::string(row(line)[0].text);
  if (line > first && width(line - 1) == 0) return text_of(row(line - 1));
  const Row* const above = &row(line) - 1;
  return above == &row(line - 1) ? "" : caption_of(*above);
}

std::size_t Lines::width(std::size_t line) const {
  return line < size() ? lines_[line + 1].before - lines_[line].before : 0;
}

std::optional<std::size_t> Lines::end_after(std::size_t begin, std::size_t numbers) const {
  const std::size_t wanted = numbers_before(begin) + numbers;
  if (numbers == 0 || wanted > numbers_before(plain_end(begin))) return std::nullopt;
  const std::size_t end = line_with(wanted - 1) + 1;
  return numbers_before(end) == wanted ? std::optional(end) : std::nullopt;
}

std::size_t Lines::line_with(std::size_t number) const {
  const auto after = std::partition_point(lines_.begin(), lines_.end(),
                                          [&](const Line& line) { return line.before <= number; });
  return after - lines_.begin() - 1;
}

Cell Lines::number(std::size_t number) const {
  const Line& line = lines_[line_with(number)];
  return (*line.row)[number - line.before + (line.labelled ? 1 : 0)];
}

std::optional<Sizes> sizes_at(const Lines& lines, std::size_t line) {
  if (lines.is_plain(line) && lines.width(line) > 5) return std::nullopt;
  std::optional<Reading> reading = read_line(lines, line);
  if (!reading || reading->numbers.empty()) return std::nullopt;
  Sizes sizes{.begin = line, .end = line + 1, .worded = !lines.is_plain(line)};
  if (reading->numbers.size() == 1) {
    std::optional<Reading> second = read_line(lines, sizes.end++);
    if (second && second->numbers.empty()) {  // a caption for the second number
      reading->subjects += second->subjects;
      second = read_line(lines, sizes.end++);
    }
    if (!second || second->numbers.size() != 1) return std::nullopt;
    if ((sizes.worded && reading->subjects.empty()) ||
        (!lines.is_plain(sizes.end - 1) && second->subjects.empty()))
      return std::nullopt;
    reading->numbers.push_back(second->numbers[0]);
    reading->subjects += second->subjects;
  }
  sizes.numbers = reading->numbers.size();
  if (sizes.worded && sizes.numbers > 2) return std::nullopt;
  if (const auto above = line > 0 && !sizes.worded ? read_line(lines, line - 1) : std::nullopt;
      above && above->numbers.empty()) {
    reading->subjects.insert(0, above->subjects);
  }
  const std::size_t jobs = reading->subjects.find('j');
  const std::size_t machines = reading->subjects.find('m');
  // "Jobs for machine 1 and machine 2" is a title.
  const auto mentions = std::count(reading->subjects.begin(), reading->subjects.end(), 'j');
  sizes.ordered = mentions > 0 && machines != std::string::npos &&
                  (!sizes.worded || 2 * mentions == std::ssize(reading->subjects));
  sizes.jobs = reading->numbers[0];
  sizes.machines = reading->numbers[1];
  if (sizes.ordered && machines < jobs) std::swap(sizes.jobs, sizes.machines);
  return sizes;
}

}  // namespace flowlag
