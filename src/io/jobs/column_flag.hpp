// --columns job=Order,p1=Saw,lag=Dry,p2=Paint: reading it, and writing it for the user to paste.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "io/containers/table.hpp"
#include "io/read_options.hpp"

namespace flowlag {

/// Throws InputError for an unknown key, and for a field that another flag chooses too.
void check_column_flag(const ReadOptions& options);

/// Empty if the flag says nothing about this key.
[[nodiscard]] std::string_view chosen_for(const ReadOptions& options, const std::string& key);

/// From 1, if the choice is a number.
[[nodiscard]] std::optional<std::size_t> chosen_number(std::string_view choice);

/// The columns under this heading: as it is written, or else in any case and spacing, or else
/// without a remark in brackets.
[[nodiscard]] std::vector<std::size_t> columns_headed(const Row& header, std::string_view choice);

/// How the flag names a column: by its heading where that is clear, else by its index + `offset`.
[[nodiscard]] std::string column_choice(const Row& header, std::size_t column, std::size_t offset);

/// The flag that gives each key its column. If `turned`, --rows machines goes with it.
[[nodiscard]] Flags column_flags(
    const std::vector<std::pair<std::string_view, std::size_t>>& choices, const Row& header,
    std::size_t offset, bool turned);

/// Whether --ignore leaves out what is not used under this heading.
[[nodiscard]] bool is_ignored(std::string_view heading, const ReadOptions& options);

}  // namespace flowlag
