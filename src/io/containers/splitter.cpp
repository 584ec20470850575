#include "io/containers/splitter.hpp"

#include <algorithm>

#include "io/errors.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

class Splitter {
 public:
  Splitter(std::string_view text, Dialect dialect, std::size_t first_line = 1)
      : rest_(text), dialect_(dialect), line_(first_line) {}

  // Stops early at a quote that is never closed; `require_no_fault` then tells.
  Table table(std::size_t most_rows = SIZE_MAX, std::size_t most_cells = SIZE_MAX) {
    Table table;
    table.separator = dialect_.separator;
    Row row;
    for (std::size_t cells = 0;
         !rest_.empty() && table.rows().size() < most_rows && cells < most_cells && !fault_;
         ++line_) {
      skip_blanks();
      if (!rest_.empty() && rest_[0] != '\n') {
        row.restart(line_);
        read_line(row);
        table.add(row);
        cells += row.size();
      }
      if (!rest_.empty()) rest_.remove_prefix(1);
    }
    return table;
  }

  void require_no_fault() const {
    if (fault_) throw InputError(*fault_, "a quote is never closed; is the file cut off?");
  }

 private:
  [[nodiscard]] bool spaced() const { return dialect_.separator == ' '; }

  void read_line(Row& row) {
    const std::string_view line =
        dialect_.labelled || dialect_.wide_gaps ? rest_.substr(0, rest_.find('\n')) : "";
    if (const auto parts = dialect_.labelled ? split_label(line) : std::nullopt) {
      row.append(parts->first);
      Splitter(parts->second, {dialect_.separator}).read_line(row);
      return rest_.remove_prefix(line.size());
    }
    wide_gaps_ = dialect_.wide_gaps && !has_tight_numbers(line);
    for (bool more = true; more;) {
      skip_blanks();
      if (spaced() && (rest_.empty() || rest_[0] == '\n')) break;
      if (row.width > max_line_bytes) throw InputError(row.line, "the row has too many cells");
      read_cell(row);
      more = !rest_.empty() && rest_[0] != '\n';
      if (more) rest_.remove_prefix(1);
    }
  }

  // Wide numbers may fill their columns so that one space is all that parts them.
  static bool has_tight_numbers(std::string_view line) {
    for (std::size_t index = 2; index < line.size(); ++index) {
      if (is_digit(line[index - 2]) && line[index - 1] == ' ' && is_digit(line[index])) return true;
    }
    return false;
  }

  void skip_blanks() {
    while (!rest_.empty() && (rest_[0] == ' ' || (rest_[0] == '\t' && dialect_.separator != '\t')))
      rest_.remove_prefix(1);
  }

  [[nodiscard]] bool ends_cell(std::size_t index) const {
    if (index >= rest_.size() || rest_[index] == '\n') return true;
    if (!spaced()) return rest_[index] == dialect_.separator;
    if (rest_[index] != ' ') return rest_[index] == '\t';
    return !wide_gaps_ || rest_.substr(index).starts_with("  ");
  }

  // In the prose around a benchmark, a quote need not be closed.
  [[nodiscard]] bool opens_quote() const {
    if (!rest_.starts_with('"')) return false;
    if (!spaced() || dialect_.multiline) return true;
    const std::size_t close = rest_.find_first_of("\"\n", 1);
    return close != std::string_view::npos && rest_[close] == '"';
  }

  void read_cell(Row& row) {
    const std::string quoted = opens_quote() ? quoted_part() : std::string();
    std::size_t size = 0;
    while (!ends_cell(size)) ++size;
    const std::string_view plain = trim(rest_.substr(0, size));
    rest_.remove_prefix(size);
    if (quoted.empty()) return row.append(plain);
    row.append(quoted + std::string(plain));
  }

  std::string quoted_part() {
    std::string part;
    for (;; part += '"') {
      const std::size_t close = rest_.find('"', 1);
      if (close == std::string_view::npos) fault_ = line_;
      part += rest_.substr(1, close - 1);
      rest_.remove_prefix(fault_ ? rest_.size() : close + 1);
      if (!rest_.starts_with('"')) break;
    }
    line_ += std::count(part.begin(), part.end(), '\n');
    return part;
  }

  std::string_view rest_;
  Dialect dialect_;
  std::size_t line_;
  bool wide_gaps_ = false;
  std::optional<std::size_t> fault_;
};

}  // namespace

std::optional<std::pair<std::string_view, std::string_view>> split_label(std::string_view line) {
  const std::size_t sign = line.substr(0, 80).find_first_of(":=,;\"|");
  if (sign == std::string_view::npos || (line[sign] != ':' && line[sign] != '='))
    return std::nullopt;
  const std::string_view label = trim(line.substr(0, sign));
  std::string_view rest = line.substr(sign + 1);
  // In "A 1:30" the colon is that of a time.
  const bool in_time = !label.empty() && is_digit(label.back()) &&
                       label.find_first_of(" \t") != std::string_view::npos && !rest.empty() &&
                       is_digit(rest[0]);
  if (label.empty() || is_digit(label[0]) || label[0] == '#' || in_time) return std::nullopt;
  rest.remove_prefix(std::min(rest.size(), rest.find_first_not_of(" \t[({")));
  rest = rest.substr(0, rest.find_last_not_of(" \t])};,") + 1);
  if (rest.empty() || !is_digit(rest[0])) return std::nullopt;
  return std::pair{label, rest};
}

Table split_text(std::string_view text, Dialect dialect, std::size_t first_line) {
  Splitter splitter(text, dialect, first_line);
  Table table = splitter.table();
  splitter.require_no_fault();
  return table;
}

Table split_top(std::string_view text, Dialect dialect, std::size_t most_rows,
                std::size_t most_cells) {
  return Splitter(text, dialect).table(most_rows, most_cells);
}

}  // namespace flowlag
