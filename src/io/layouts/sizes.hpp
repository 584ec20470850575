// The numbers of jobs and of machines, as a benchmark file gives them above its times.
#pragma once

#include <optional>

#include "io/jobs/columns.hpp"

namespace flowlag {

/// A table's rows without its comments, with what a search for matrices asks about them.
class Lines {
 public:
  explicit Lines(Rows rows);

  [[nodiscard]] std::size_t size() const { return lines_.size() - 1; }
  [[nodiscard]] const Row& row(std::size_t line) const { return *lines_[line].row; }
  /// 0 unless the line has only numbers, or a label and then only numbers. Also 0 past the end.
  [[nodiscard]] std::size_t width(std::size_t line) const;
  [[nodiscard]] bool is_labelled(std::size_t line) const { return lines_[line].labelled; }
  [[nodiscard]] bool is_plain(std::size_t line) const {
    return width(line) > 0 && !is_labelled(line);
  }
  /// How many lines from this one on are of its width, and labelled if it is.
  [[nodiscard]] std::size_t count_alike(std::size_t line) const { return lines_[line].alike; }
  /// The end of the plain lines from this one on.
  [[nodiscard]] std::size_t plain_end(std::size_t line) const { return line + lines_[line].plain; }
  /// The end of the plain lines from this one up to the next comment; else the next line.
  [[nodiscard]] std::size_t section_end(std::size_t line) const {
    return line + std::max<std::size_t>(1, lines_[line].section);
  }
  /// The line's label, else the words or the comment above it, unless those are before `first`.
  [[nodiscard]] std::string caption(std::size_t line, std::size_t first) const;
  /// How many numbers the lines before this one hold.
  [[nodiscard]] std::size_t numbers_before(std::size_t line) const { return lines_[line].before; }
  /// The end of the plain lines from `begin` on that hold exactly so many numbers.
  [[nodiscard]] std::optional<std::size_t> end_after(std::size_t begin, std::size_t numbers) const;
  /// The line that holds a number, counted from the file's first.
  [[nodiscard]] std::size_t line_with(std::size_t number) const;
  [[nodiscard]] Cell number(std::size_t number) const;

 private:
  struct Line {
    const Row* row = nullptr;
    std::uint32_t before = 0;
    std::uint32_t alike = 0;
    std::uint32_t plain = 0;
    std::uint32_t section = 0;
    bool labelled = false;
  };

  std::vector<Line> lines_;  // and one more for the end
};

struct Sizes {
  std::size_t jobs = 0;  ///< the first of the two, unless words say otherwise
  std::size_t machines = 0;
  std::size_t begin = 0;  ///< of its lines
  std::size_t end = 0;
  std::size_t numbers = 2;  ///< Taillard adds a seed and two bounds
  bool worded = false;      ///< words stand among the numbers
  bool ordered = false;     ///< words say which is which
};

/// From "4 2", "4" above "2", "4 jobs, 2 machines", "n=4 m=2", "4x2" and the like.
[[nodiscard]] std::optional<Sizes> sizes_at(const Lines& lines, std::size_t line);

}  // namespace flowlag
