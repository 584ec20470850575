// A user's table with rows about the instances of a study: the runs of a heuristic, or known
// optima.
#pragma once

#include <filesystem>
#include <map>
#include <span>

#include "flowlag/schedule.hpp"
#include "io/containers/table.hpp"
#include "study/catalogue.hpp"

namespace flowlag {

/// The cells of one row. Those that the table lacks are empty.
struct RunRow {
  std::size_t line = 0;
  std::vector<std::string> sequence;
  std::string objective = {};
  std::string seed = {};
  std::string seconds = {};
  std::string lower_bound = {};
  std::string lags = {};
};

class RunTable {
 public:
  /// By the names of the instances.
  using Rows = std::map<std::string, std::vector<RunRow>>;

  /// Throws InputError if the file is no such table.
  RunTable(const std::filesystem::path& file, const std::vector<Item>& items);
  RunTable(std::string source, Rows rows) : source_(std::move(source)), rows_(std::move(rows)) {}

  [[nodiscard]] const std::string& source() const { return source_; }
  [[nodiscard]] const Rows& rows() const { return rows_; }
  [[nodiscard]] std::span<const RunRow> rows_of(const Item& item) const;
  /// A warning for each row that names none of the items.
  [[nodiscard]] const std::vector<std::string>& strangers() const { return strangers_; }

  /// An objective, without the noise that a sum of doubles has. Empty if the text is no number.
  [[nodiscard]] std::optional<Decimal> number(const std::string& text, Scale scale) const;
  /// The text as a message about that line.
  [[nodiscard]] std::string at(std::size_t line, const std::string& text) const;

 private:
  void read(const Table& table, const std::vector<Item>& items);

  std::string source_;
  char decimal_mark_ = '.';
  Rows rows_;
  std::vector<std::string> strangers_;
};

}  // namespace flowlag
