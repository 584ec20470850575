// What every layout gives: columns under their headings, with a row for each job.
#pragma once

#include <functional>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "io/containers/table.hpp"
#include "io/jobs/headings.hpp"

namespace flowlag {

using Rows = std::span<const Row>;
struct Columns {
  Row header = {};             ///< empty if the columns have no headings
  std::vector<Row> rows = {};  ///< the jobs, perhaps among units, totals and notes
  char separator = 0;          ///< of the text that they are from, which hints at the decimal mark
  bool as_typed = false;  ///< the rows are lines of text, and so may have lost or gained a cell
  bool counted = false;   ///< a program wrote the rows, so an unlabelled one is no total
  bool labelled = false;  ///< column 0 labels the rows, and holds no times
  bool indexed = false;   ///< column 0 is none of the user's, and --columns does not count it
  /// Whether columns without headings may be taken for p1, lag and p2.
  bool in_usual_order = true;
  /// The columns are the file's rows, and only their shape says so.
  bool turned = false;
  /// The columns that are machines, in the order of the flow, if the layout tells.
  std::vector<std::size_t> machines = {};
  /// From the column of a machine to that of its setups, if the layout tells.
  std::map<std::size_t, std::size_t> setups = {};
  /// Of the columns whose times stood under another heading in the file.
  std::map<std::size_t, Measure> measures = {};
  /// What a column is in the user's file.
  const char* noun = "column";
  /// The line of a cell, if that is not the line of its row.
  std::function<std::size_t(std::size_t row, std::size_t column)> line_of = {};
  /// Another reading and its flag, to be added to a refusal of these columns.
  std::string other_reading = {};
  int instances_in_file = 1;
};

}  // namespace flowlag
