#include "io/containers/workbook/merges.hpp"

#include <algorithm>

namespace flowlag::xlsx {

Merges::Merges(std::vector<Range> ranges, std::vector<std::size_t> used_columns, Budget& budget)
    : waiting_(std::move(ranges)), used_columns_(std::move(used_columns)), budget_(budget) {
  std::ranges::sort(waiting_, std::greater(), [](const Range& range) { return range.first.line; });
}

void Merges::fill(Row& row) {
  advance_to(row);
  const bool is_title = open_.size() == 1 && row.size() == 1 &&
                        open_[0].range.first == Address{row[0].column, row.line};
  if (open_.empty() || is_title) return;
  filled_.restart(row.line);
  bool has_own = false;
  auto next = open_.begin();
  for (const Cell& cell : row) {
    for (; next != open_.end() && next->range.last.column < cell.column; ++next) spread(*next);
    if (next == open_.end() || !next->range.has_column(cell.column)) {
      filled_.add(cell);
      has_own = true;
    } else if (next->range.first.line == row.line && next->range.first.column == cell.column) {
      has_own = true;
    } else if (!first_covered_ && cell.text != next->first_cell.text(next->range.first.column)) {
      first_covered_ = {cell.column, row.line};
    }
  }
  for (; next != open_.end(); ++next) spread(*next);
  if (!has_own) filled_.restart(row.line);
  std::swap(row, filled_);
}

void Merges::advance_to(const Row& row) {
  std::erase_if(open_, [&](const Open& open) { return !open.range.has_line(row.line); });
  const auto known = std::ssize(open_);
  for (; !waiting_.empty() && waiting_.back().first.line <= row.line; waiting_.pop_back()) {
    const Range& range = waiting_.back();
    if (!range.has_line(row.line)) continue;
    if (open_.size() == sheet_columns) throw InputError(row.line, "merged ranges overlap");
    Open& open = open_.emplace_back(Open{range, {}});
    if (range.first.line == row.line) open.first_cell.add(row.at(range.first.column));
  }
  const auto left_of = [](const Open& a, const Open& b) {
    return a.range.first.column < b.range.first.column;
  };
  std::sort(open_.begin() + known, open_.end(), left_of);
  std::inplace_merge(open_.begin(), open_.begin() + known, open_.end(), left_of);
  // Some programs list a range twice.
  const auto same = [](const Open& a, const Open& b) { return a.range == b.range; };
  open_.erase(std::unique(open_.begin(), open_.end(), same), open_.end());
  const auto overlap = std::ranges::adjacent_find(open_, [](const Open& a, const Open& b) {
    return a.range.last.column >= b.range.first.column;
  });
  if (overlap != open_.end()) throw InputError(row.line, "merged ranges overlap");
}

void Merges::spread(const Open& open) {
  Cell cell = open.first_cell.at(open.range.first.column);
  add(cell);
  if (!cell.is_number()) return;
  for (auto column = std::ranges::upper_bound(used_columns_, cell.column);
       column != used_columns_.end() && *column <= open.range.last.column; ++column) {
    cell.column = *column;
    add(cell);
  }
}

void Merges::add(const Cell& cell) {
  budget_.spend(filled_.line, 1, cell.text.size());
  filled_.add(cell);
  check_size(filled_);
}

}  // namespace flowlag::xlsx
