// What every container gives: rows of cells, with no meaning attached to them yet.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/decimal.hpp"
#include "io/errors.hpp"
#include "io/time_unit.hpp"

namespace flowlag {

struct Cell {
  enum class Kind : std::uint8_t {
    text,      ///< a number if it spells one, which is where --decimal matters
    number,    ///< `value` is exact, in `unit` if the cell shows one
    duration,  ///< `value` is in seconds
    label,     ///< no time however it looks, such as a truth value
    refused,   ///< stands where a number may, but using it fails with `refusal`
    date,      ///< no time either; `value` is in seconds since 1970, whatever the text shows
  };

  std::size_t column = 0;      ///< from 0
  std::string_view text = {};  ///< as the user sees it; this is what a heading or a name is
  Kind kind = Kind::text;
  Decimal value = 0;
  const TimeUnit* unit = nullptr;  ///< from `time_unit`
  const char* refusal = nullptr;   ///< a string literal that goes on from "job 3: lag ", as "is …"

  /// What `is_number` found when the cell went into a row. Layouts ask many times.
  std::optional<bool> found_number = std::nullopt;

  [[nodiscard]] bool empty() const { return text.empty() && kind == Kind::text; }
  [[nodiscard]] bool has_value() const {
    return kind == Kind::number || kind == Kind::duration || kind == Kind::date;
  }
  /// With either decimal mark.
  [[nodiscard]] bool is_number() const;
};

/// Owns its cells, at 8 bytes beside their content. Empty ones take no room.
class Row {
 public:
  std::size_t line = 0;   ///< from 1; 0 if the container has no lines
  std::size_t width = 0;  ///< up to the last cell that was added, even an empty one

  /// Copies the cell, whose column must be at least `width` and below 2^24.
  void add(const Cell& cell);
  void append(std::string_view text) { add({width, text}); }
  void append(Cell cell);
  /// Empties the row, and keeps its memory.
  void restart(std::size_t new_line);

  [[nodiscard]] Cell at(std::size_t column) const;
  [[nodiscard]] std::string_view text(std::size_t column) const { return at(column).text; }
  /// The number of cells that are not empty.
  [[nodiscard]] std::size_t size() const { return entries_.size(); }
  [[nodiscard]] bool empty() const { return entries_.empty(); }
  /// Stops at `enough`.
  [[nodiscard]] std::size_t count_numbers(std::size_t enough = SIZE_MAX) const;
  [[nodiscard]] std::size_t bytes() const { return content_.size(); }
  /// Counts only the cells that are not empty.
  [[nodiscard]] Cell operator[](std::size_t index) const;

  struct Iterator {
    const Row* row = nullptr;
    std::size_t index = 0;

    Cell operator*() const { return (*row)[index]; }
    void operator++() { ++index; }
    bool operator==(const Iterator&) const = default;
  };
  /// Over the cells that are not empty.
  [[nodiscard]] Iterator begin() const { return {this, 0}; }
  [[nodiscard]] Iterator end() const { return {this, size()}; }

 private:
  struct Entry {
    std::uint32_t column : 24;
    Cell::Kind kind : 6;
    bool is_number : 1;
    bool has_unit : 1;
    std::uint32_t end;  // in `content_`
  };

  std::vector<Entry> entries_;
  std::string content_;  // of each cell its text, and then what its kind adds
};

/// A header must be among the first so many rows.
inline constexpr std::size_t header_search_rows = 200;

class Table {
 public:
  /// Of a text, with a space for aligned columns. 0 where each cell has its place, as in a sheet.
  char separator = 0;
  bool generated = false;  ///< by a program, as JSON or an array is, and so without titles or sizes
  bool keyed = false;      ///< the first row holds the container's own keys
  bool indexed = false;    ///< column 0 holds its own labels for the rows, if it has any
  std::vector<std::string> warnings;
  std::vector<InputError> questions;    ///< of what could be read in another way
  std::vector<std::string> other_keys;  ///< of JSON, that hold no part of the table

  /// Copies the row unless it is empty. Throws InputError past the limits on rows, cells and text.
  void add(const Row& row);

  [[nodiscard]] const std::vector<Row>& rows() const { return rows_; }
  [[nodiscard]] std::vector<Row> take_rows() { return std::move(rows_); }

 private:
  std::vector<Row> rows_;
  std::size_t cells_ = 0;
  std::size_t bytes_ = 0;
};

/// Whether a table is the one sought, among several in a container.
using TableTest = std::function<bool(const Table&)>;

}  // namespace flowlag
