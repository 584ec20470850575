// One instance of a benchmark file as columns.
#pragma once

#include "io/layouts/blocks.hpp"

namespace flowlag {

struct BlockColumns {
  Columns columns;
  std::vector<const Row*> before;  ///< the unused lines between the sizes and the times
  std::vector<const Row*> after;   ///< and those after the times
};

/// A column for each machine, and for each section before the line `end` that has a number per job.
/// The block must fit its sizes. Throws InputError if a line could be a job as well as a machine.
[[nodiscard]] BlockColumns block_columns(const Lines& lines, const Block& block, std::size_t end,
                                         char separator, const ReadOptions& options,
                                         Warnings& warnings);

}  // namespace flowlag
