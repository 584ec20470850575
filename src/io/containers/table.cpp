#include "io/containers/table.hpp"

#include <algorithm>
#include <cstring>

#include <fmt/format.h>

#include "io/errors.hpp"
#include "io/spelling.hpp"

namespace flowlag {
namespace {

// A typed value takes more room than its digits, and one string of a sheet may fill many cells.
constexpr std::size_t max_content_bytes = 2 * max_file_bytes;

template <typename Value>
void push(std::string& bytes, const Value& value) {
  bytes.append(reinterpret_cast<const char*>(&value), sizeof value);  // NOLINT(*-sizeof-*)
}

template <typename Value>
void pop(std::string_view& bytes, Value& value) {
  constexpr std::size_t size = sizeof value;  // NOLINT(*-sizeof-*)
  std::memcpy(static_cast<void*>(&value), bytes.data() + bytes.size() - size, size);
  bytes.remove_suffix(size);
}

}  // namespace

bool Cell::is_number() const {
  if (found_number) return *found_number;
  return kind == Kind::text ? flowlag::is_number(text) : kind != Kind::label && kind != Kind::date;
}

void Row::add(const Cell& cell) {
  width = cell.column + 1;
  if (cell.empty()) return;
  content_ += cell.text;
  if (cell.has_value()) push(content_, cell.value);
  if (cell.unit != nullptr) push(content_, cell.unit);
  if (cell.kind == Cell::Kind::refused) push(content_, cell.refusal);
  Entry& entry = entries_.emplace_back();
  entry.column = cell.column;
  entry.kind = cell.kind;
  entry.is_number = cell.is_number();
  entry.has_unit = cell.unit != nullptr;
  entry.end = content_.size();
}

void Row::append(Cell cell) {
  cell.column = width;
  add(cell);
}

void Row::restart(std::size_t new_line) {
  line = new_line;
  width = 0;
  entries_.clear();
  content_.clear();
}

Cell Row::operator[](std::size_t index) const {
  const Entry entry = entries_[index];
  const std::size_t start = index == 0 ? 0 : entries_[index - 1].end;
  Cell cell{entry.column, {content_.data() + start, entry.end - start}, entry.kind};
  cell.found_number = entry.is_number;
  if (cell.kind == Cell::Kind::refused) pop(cell.text, cell.refusal);
  if (entry.has_unit) pop(cell.text, cell.unit);
  if (cell.has_value()) pop(cell.text, cell.value);
  return cell;
}

Cell Row::at(std::size_t column) const {
  if (column < size() && entries_[column].column == column) return (*this)[column];
  const auto found = std::partition_point(entries_.begin(), entries_.end(),
                                          [&](Entry entry) { return entry.column < column; });
  if (found == entries_.end() || found->column != column) return {column};
  return (*this)[found - entries_.begin()];
}

std::size_t Row::count_numbers(std::size_t enough) const {
  std::size_t count = 0;
  for (std::size_t index = 0; index < size() && count < enough; ++index)
    count += entries_[index].is_number ? 1 : 0;
  return count;
}

void Table::add(const Row& row) {
  if (row.empty()) return;
  cells_ += row.size();
  bytes_ += row.bytes();
  if (rows_.size() == max_rows)
    throw InputError(row.line, fmt::format("more than the limit of {} rows", max_rows));
  if (cells_ > max_cells)
    throw InputError(row.line, fmt::format("more than the limit of {} cells", max_cells));
  if (bytes_ > max_content_bytes) {
    throw InputError(row.line, fmt::format("the cells hold more than the limit of {} MB",
                                           max_content_bytes >> 20U));
  }
  rows_.push_back(row);
}

}  // namespace flowlag
