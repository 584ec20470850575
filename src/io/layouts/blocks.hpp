// The instances in a benchmark file. Sizes count as such only if the numbers below them fit, or if
// they cannot be anything else.
#pragma once

#include "io/layouts/sizes.hpp"
#include "io/read_options.hpp"

namespace flowlag {

/// Beside the times of an instance, as its weights or its due dates are.
inline constexpr std::size_t most_sections = 10;

struct Block {
  enum class Form {
    rectangle,  ///< a line for each job, or for each machine
    pairs,      ///< job by job, the machine's number before each time
    wrapped,    ///< the right count of numbers, in lines of other lengths
    job_shop,   ///< pairs whose machines are in another order for some job
    broken,     ///< the numbers do not fit the sizes
  };

  Sizes sizes;
  Form form = Form::broken;
  std::size_t begin = 0;  ///< of the lines with its times
  std::size_t end = 0;
  // Of a rectangle.
  std::size_t width = 0;                          ///< the times in each line
  bool numbered = false;                          ///< each line starts with its own number
  std::optional<std::size_t> top = std::nullopt;  ///< a line of labels above the times
};

[[nodiscard]] std::vector<Block> find_blocks(const Lines& lines, char separator,
                                             const ReadOptions& options);

/// Whether the first lines hold pairs of a machine and a time, even if too few.
[[nodiscard]] bool starts_with_pairs(const Lines& lines, const Block& block);

}  // namespace flowlag
