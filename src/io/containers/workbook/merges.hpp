// A merged range shows its first cell's content in all of its area.
//
// That content goes to each row of the range that has anything of its own, so one maximum lag can
// serve four jobs, while a job that is two rows high stays one job. A number also goes to each
// column of the range that is in use. Text does not go sideways, nor does a number that is alone
// in its row: a title stays one cell.
#pragma once

#include <optional>

#include "io/containers/table.hpp"
#include "io/containers/workbook/budget.hpp"
#include "io/containers/workbook/range.hpp"

namespace flowlag::xlsx {

class Merges {
 public:
  /// `used_columns` are those that hold any cell, in rising order.
  Merges(std::vector<Range> ranges, std::vector<std::size_t> used_columns, Budget& budget);

  /// Takes the rows from top to bottom. One that has nothing of its own is emptied.
  void fill(Row& row);

  /// The first cell whose content a range hid, if that differed from what the range shows.
  [[nodiscard]] const std::optional<Address>& first_covered() const { return first_covered_; }

 private:
  struct Open {
    Range range;
    Row first_cell;
  };

  void advance_to(const Row& row);
  void spread(const Open& open);
  void add(const Cell& cell);

  std::vector<Range> waiting_;  // the next to open is the last
  std::vector<Open> open_;      // from left to right
  std::vector<std::size_t> used_columns_;
  Budget& budget_;
  Row filled_;
  std::optional<Address> first_covered_;
};

}  // namespace flowlag::xlsx
