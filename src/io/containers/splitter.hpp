// Text to rows and cells, once its dialect is known.
#pragma once

#include <optional>
#include <utility>

#include "io/containers/table.hpp"

namespace flowlag {

struct Dialect {
  char separator = ',';
  bool wide_gaps = false;  // cells may hold single spaces
  bool labelled = false;   // a line may start as "M1:" or "p1 = [" does
  bool multiline = false;  // between spaces too, quotes may hold a line break
};

/// The label and the numbers of a line such as "Machine 1: 7 3" or "p1 = [7, 3];".
[[nodiscard]] std::optional<std::pair<std::string_view, std::string_view>> split_label(
    std::string_view line);

/// Throws InputError, also for a quote that is never closed.
[[nodiscard]] Table split_text(std::string_view text, Dialect dialect, std::size_t first_line);

/// The first rows. A quote that is never closed runs to the end.
[[nodiscard]] Table split_top(std::string_view text, Dialect dialect, std::size_t most_rows,
                              std::size_t most_cells);

}  // namespace flowlag
