// What each column is headed and what it holds, and how messages call it.
#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "io/jobs/columns.hpp"
#include "io/jobs/headings.hpp"
#include "io/option_table.hpp"
#include "io/read_options.hpp"

namespace flowlag {

/// The column of each field.
using Places = std::array<std::optional<std::size_t>, field_names.size()>;

using Measures = std::array<Measure, field_names.size()>;

[[nodiscard]] bool is_used(const Places& places, std::size_t column);

class Survey {
 public:
  Survey(const Columns& columns, const ReadOptions& options);

  [[nodiscard]] const Columns& columns() const { return columns_; }
  /// Those with a heading or with content, from left to right, unless --ignore names them.
  [[nodiscard]] const std::vector<std::size_t>& present() const { return present_; }
  [[nodiscard]] const std::vector<std::size_t>& ignored() const { return ignored_; }
  [[nodiscard]] const Heading& heading(std::size_t column) const;
  /// What the column's cell in the first row says, if that is such as "min" or "s/pc".
  [[nodiscard]] std::optional<Measure> measure_below(std::size_t column) const;
  /// That, or else what the heading says.
  [[nodiscard]] Measure measure(std::size_t column) const;
  [[nodiscard]] bool is_unnamed(std::size_t column) const;
  [[nodiscard]] bool is_empty(std::size_t column) const { return content(column).filled == 0; }
  [[nodiscard]] bool has_numbers(std::size_t column) const { return content(column).numbers > 0; }
  [[nodiscard]] bool is_text(std::size_t column) const;
  [[nodiscard]] bool is_label(std::size_t column) const { return column == 0 && columns_.labelled; }

  /// What to add to a column's index for the number that the user counts.
  [[nodiscard]] std::size_t offset() const { return columns_.indexed ? 0 : 1; }
  /// Its heading in quotes, or such as "column 3".
  [[nodiscard]] std::string name(std::size_t column) const;
  /// Whether most of its cells are dates.
  [[nodiscard]] bool has_dates(std::size_t column) const;
  /// The columns that a flag names by heading or by number.
  [[nodiscard]] std::vector<std::size_t> named_by(std::string_view choice) const;
  [[nodiscard]] Flags flags(const Places& places) const;
  [[nodiscard]] Flags flags(Field field, std::size_t column) const;
  [[nodiscard]] Flags ignoring(std::size_t column) const;
  /// Throws InputError, with the first as the likelier.
  [[noreturn]] void ask_which(Field field, std::size_t first, std::size_t second) const;
  /// Of the header, or else of the first row.
  [[nodiscard]] std::size_t line() const;

 private:
  struct Content {
    std::uint32_t filled = 0;
    std::uint32_t numbers = 0;
    bool starts_with_text = false;
  };

  [[nodiscard]] Content content(std::size_t column) const {
    return column < contents_.size() ? contents_[column] : Content{};
  }

  const Columns& columns_;
  std::vector<Content> contents_;
  std::map<std::size_t, Heading> headings_;
  std::vector<std::size_t> present_;
  std::vector<std::size_t> ignored_;
};

}  // namespace flowlag
