// Splitting text into rows and cells.
#pragma once

#include <functional>

#include "io/containers/table.hpp"

namespace flowlag {

using HeaderTest = std::function<bool(const Row&)>;

/// Finds the separator: the one that a `sep=` line names, else the first that shows a header,
/// else the one that gives the most rows of numbers. Throws InputError.
[[nodiscard]] Table split_table(std::string text, const HeaderTest& is_header);

/// The cells of one line, with quotes as in CSV. A space as `separator` stands for any run of them.
[[nodiscard]] std::vector<std::string> split_line(std::string_view line, char separator);

/// Names between commas, semicolons or spaces, with quotes as in CSV.
[[nodiscard]] std::vector<std::string> split_names(std::string_view text);
/// Between spaces, in a form that `split_names` reads.
[[nodiscard]] std::string join_names(const std::vector<std::string>& names);
/// In quotes if a list between commas needs them.
[[nodiscard]] std::string list_item(std::string_view text);

}  // namespace flowlag
