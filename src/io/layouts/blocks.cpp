#include "io/layouts/blocks.hpp"

#include <algorithm>

#include "io/errors.hpp"
#include "io/jobs/labels.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

using Form = Block::Form;

class BlockFinder {
 public:
  BlockFinder(const Lines& lines, char separator, const ReadOptions& options)
      : lines_(lines), separator_(separator), options_(options) {}

  std::vector<Block> run() {
    std::vector<Block> blocks;
    for (std::size_t line = 0;
         line < lines_.size() && (!blocks.empty() || line < header_search_rows);) {
      ruled_ = ruled_ || lines_.row(line).text(0).starts_with("++");
      const std::optional<Block> block = block_at(line);
      if (block) {
        blocks.push_back(*block);
        first_ = blocks[0].sizes;
        line = block->end;
      } else if (lines_.width(line) < 2 || lines_.count_alike(line) < 2 || !lines_.is_plain(line)) {
        ++line;
      } else if (!blocks.empty() || ruled_) {
        line += lines_.count_alike(line);
      } else {
        break;  // at a table without sizes
      }
    }
    return blocks;
  }

 private:
  [[nodiscard]] std::optional<Block> block_at(std::size_t line) const {
    std::optional<Block> block = candidate_at(line);
    if (!block) return std::nullopt;
    const Block first = *block;
    const bool fitting = fits(*block, true);
    if (auto later = behind_sections(first, fitting && block->form != Form::wrapped)) return later;
    if (fitting) return block;
    if (!is_evident(*block)) return std::nullopt;
    // Of "12", "4", "2" or of a date above "4 2", the later sizes are meant.
    if (auto later = candidate_at(line + 1);
        later && later->begin > block->begin && fits(*later, true))
      return std::nullopt;
    block->form = Form::broken;
    block->top.reset();
    block->end = std::max(block->begin + lines_.count_alike(block->begin),
                          std::min(lines_.plain_end(block->begin), next_sizes(*block)));
    return block;
  }

  // The times, if other sections stand before them. Those must have a number for each job or each
  // machine, unless captions tell them from the times. Only that outweighs a first section that
  // fits.
  [[nodiscard]] std::optional<Block> behind_sections(Block block, bool first_fits) const {
    const Sizes sizes = block.sizes;
    const auto is_list = [&](std::size_t end) {
      const std::size_t numbers = lines_.numbers_before(end) - lines_.numbers_before(block.begin);
      return numbers == sizes.jobs || numbers == sizes.machines;
    };
    bool only_lists = !first_fits;
    for (std::size_t count = 0; count < most_sections && lines_.width(block.begin) > 0; ++count) {
      const std::size_t begin = block.begin;
      const std::string caption = lines_.caption(begin, sizes.end);
      const Heading heading = read_heading(caption);
      if (heading.topic == Heading::Topic::time || !heading.family.empty()) break;
      std::size_t end = lines_.section_end(begin);
      if (const std::size_t alike = begin + lines_.count_alike(begin);
          alike < end && !is_list(end) && is_list(alike))
        end = alike;
      // A longer caption may describe all that follows it.
      const bool other = caption.size() < 20 && names_other_data(caption);
      if (other && is_list(begin + 1) && lines_.width(past_captions(end)) == 0) end = begin + 1;
      const bool straight = end == begin + 1 || lines_.width(begin) == 1;
      const bool set_off = lines_.count_alike(end - 1) == 1;
      if (caption.empty() && !(is_list(end) && straight && set_off)) break;
      only_lists = only_lists && is_list(end);
      block.begin = past_captions(end);
      if (lines_.width(block.begin) == 0 || (lines_.is_labelled(begin) && !set_off)) continue;
      const std::string next = lines_.caption(block.begin, end);
      if (names_other_data(next) && next.size() < 20) continue;
      const bool announced =
          (other && !next.empty()) || read_heading(next).topic == Heading::Topic::time;
      Block times = block;
      if ((only_lists || announced) && fits(times, true) &&
          (lines_.is_labelled(times.begin) || times.end <= lines_.section_end(times.begin)) &&
          (times.form != Form::wrapped || !next.empty()))
        return times;
    }
    return std::nullopt;
  }

  [[nodiscard]] std::size_t past_captions(std::size_t line) const {
    const std::size_t last = std::min(lines_.size(), line + 3);
    while (line < last && lines_.width(line) == 0) ++line;
    return line;
  }

  // Sizes, and where their times would begin: past captions such as "processing times :".
  [[nodiscard]] std::optional<Block> candidate_at(std::size_t line) const {
    const std::optional<Sizes> sizes = sizes_at(lines_, line);
    if (!sizes) return std::nullopt;
    // The instances of a collection are written alike.
    if (first_ && (sizes->end - sizes->begin != first_->end - first_->begin ||
                   sizes->numbers != first_->numbers || sizes->worded != first_->worded))
      return std::nullopt;
    const Block block{.sizes = *sizes, .begin = past_captions(sizes->end)};
    // "A 4 2" above "B 3 9" is a job.
    if (sizes->worded && !sizes->ordered && !lines_.is_plain(block.begin)) return std::nullopt;
    if (lines_.width(block.begin) == 0 && !sizes->ordered) return std::nullopt;
    return block;
  }

  [[nodiscard]] std::size_t next_sizes(const Block& block) const {
    std::size_t line = block.begin;
    while (lines_.is_plain(line) &&
           (line == block.begin || lines_.width(line) != block.sizes.numbers ||
            !lines_.is_plain(line + 1)))
      ++line;
    return line;
  }

  // Whether the sizes cannot be a job, nor a title.
  [[nodiscard]] bool is_evident(const Block& block) const {
    const Sizes& sizes = block.sizes;
    if (sizes.worded) return sizes.ordered && lines_.is_plain(block.begin);
    if (sizes.ordered || sizes.end > sizes.begin + 1 || options_.header == true) return true;
    if (sizes.numbers != 2 && sizes.numbers != 5) return false;
    if (lines_.width(block.begin) != sizes.numbers || lines_.is_labelled(block.begin)) return true;
    return sizes.numbers == 2 && (ruled_ || (separator_ == ' ' && sizes.machines == 2));
  }

  bool fits(Block& block, bool whole) const {
    const Sizes& sizes = block.sizes;
    if (std::min(sizes.jobs, sizes.machines) < 1 || std::max(sizes.jobs, sizes.machines) > max_jobs)
      return false;
    // A line as long as those below it is one of them, unless it has the numbers of a known format.
    const bool in_line = !sizes.worded && !sizes.ordered && sizes.end == sizes.begin + 1 &&
                         lines_.is_plain(block.begin) && lines_.width(block.begin) == sizes.numbers;
    if (in_line && (sizes.numbers == 3 || sizes.numbers == 4)) return false;
    if (in_line && sizes.numbers == 2 && sizes.machines != 2 && sizes.jobs != 2 &&
        !starts_with_pairs(lines_, block))
      return false;
    const auto ends_here = [&] { return !whole || is_closed(block); };
    if (fit_pairs(block) && (!in_line || block.form == Form::pairs) && ends_here()) return true;
    if (options_.rows.empty() && starts_with_pairs(lines_, block)) return false;
    for (const bool topped : {false, true}) {
      Block turned = block;
      if (fit_rectangle(turned, topped) && (!whole || is_closed(turned))) {
        block = turned;
        return true;
      }
    }
    const auto end = lines_.end_after(block.begin, sizes.jobs * sizes.machines);
    block.form = Form::wrapped;
    block.end = end.value_or(block.begin);
    // Numbers that start in one section and stop within another are not the times.
    if (end && lines_.section_end(block.begin) < *end && lines_.section_end(*end - 1) > *end)
      return false;
    return end && !(sizes.worded && !sizes.ordered) && ends_here();
  }

  bool fit_pairs(Block& block) const {
    Sizes& sizes = block.sizes;
    const auto end = lines_.end_after(block.begin, 2 * sizes.jobs * sizes.machines);
    if (!end) return false;
    block.end = *end;
    if (const auto form = form_of_pairs(block, sizes.machines)) {
      block.form = *form;
      return true;
    }
    if (sizes.ordered || form_of_pairs(block, sizes.jobs) != Form::pairs) return false;
    std::swap(sizes.jobs, sizes.machines);
    block.form = Form::pairs;
    return true;
  }

  // Empty unless each job names each machine once.
  [[nodiscard]] std::optional<Form> form_of_pairs(const Block& block, std::size_t machines) const {
    if (machines < 2) return std::nullopt;
    Form form = Form::pairs;
    std::optional<Decimal> lowest;
    std::vector<Decimal> route;
    for (std::size_t at = lines_.numbers_before(block.begin); at < lines_.numbers_before(block.end);
         at += 2) {
      const auto machine = parse_decimal(lines_.number(at).text);
      if (!machine || *machine < 0 || *machine > static_cast<Time>(machines) * decimal_one)
        return std::nullopt;
      route.push_back(*machine);
      if (route.size() < machines) continue;
      if (!std::is_sorted(route.begin(), route.end())) form = Form::job_shop;
      std::sort(route.begin(), route.end());
      lowest = lowest.value_or(route[0] == 0 ? 0 : decimal_one);
      for (std::size_t index = 0; index < machines; ++index) {
        if (route[index] != *lowest + static_cast<Time>(index) * decimal_one) return std::nullopt;
      }
      route.clear();
    }
    return form;
  }

  bool fit_rectangle(Block& block, bool topped) const {
    const std::size_t above = block.begin - 1;
    if (topped) block.top = block.begin++;
    if (lines_.width(block.begin) == 0) return false;
    const auto [jobs, machines] = std::pair{block.sizes.jobs, block.sizes.machines};
    for (const auto& [height, width] : {std::pair{jobs, machines}, std::pair{machines, jobs}}) {
      if (lines_.count_alike(block.begin) < height || (topped && !are_labels(*block.top, width)))
        continue;
      block.numbered = lines_.width(block.begin) == width + 1 && is_numbered(block.begin, height);
      if (lines_.width(block.begin) != width && !block.numbered) continue;
      if (!topped && above >= block.sizes.end && are_labels(above, width)) block.top = above;
      block.form = Form::rectangle;
      block.width = width;
      block.end = block.begin + height;
      return true;
    }
    return false;
  }

  [[nodiscard]] bool are_labels(std::size_t line, std::size_t width) const {
    const Row& row = lines_.row(line);
    return (row.size() == width || row.size() == width + 1) &&
           count_up(labels_across(row, row.size() - width));
  }

  [[nodiscard]] bool is_numbered(std::size_t begin, std::size_t height) const {
    Labels labels;
    for (std::size_t line = begin; line < begin + height; ++line)
      labels.push_back(lines_.row(line)[0].text);
    return height > 1 && lines_.is_plain(begin) && count_up(labels);
  }

  // More lines like the block's own would belong to it, unless they start the next instance.
  [[nodiscard]] bool is_closed(const Block& block) const {
    const std::size_t end = block.end;
    if (lines_.width(end) != lines_.width(block.begin) ||
        lines_.is_labelled(end) != lines_.is_labelled(block.begin))
      return true;
    const Row& after = lines_.row(end);
    if (end + 1 == lines_.size() && after.size() == 2 && after[0].text == after[1].text &&
        find_word("0 -1", after[0].text))
      return true;  // an end marker
    const auto gap = [&](std::size_t line) {
      return lines_.row(line).line - lines_.row(line - 1).line;
    };
    if (end > block.begin + 1 && gap(end) > gap(end - 1) && gap(end) > gap(block.begin + 1) &&
        block.form != Form::wrapped && (lines_.count_alike(end) == 1 || lines_.width(end) > 2))
      return true;
    std::optional<Block> next = candidate_at(end);
    return next && fits(*next, false);
  }

  const Lines& lines_;
  char separator_;
  const ReadOptions& options_;
  std::optional<Sizes> first_;
  bool ruled_ = false;  // rows of plus signs part the instances, as in OR-Library
};

}  // namespace

bool starts_with_pairs(const Lines& lines, const Block& block) {
  for (const std::size_t line : {block.begin, block.begin + 1}) {
    if (!lines.is_plain(line) || lines.width(line) != 2 * block.sizes.machines ||
        block.sizes.machines < 2)
      return false;
    Labels machines;
    for (std::size_t index = 0; index < lines.width(line); index += 2)
      machines.push_back(lines.row(line)[index].text);
    if (!count_up(machines)) return false;
  }
  return true;
}

std::vector<Block> find_blocks(const Lines& lines, char separator, const ReadOptions& options) {
  return BlockFinder(lines, separator, options).run();
}

}  // namespace flowlag
