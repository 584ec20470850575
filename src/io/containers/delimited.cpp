#include "io/containers/delimited.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include <fmt/core.h>

#include "io/errors.hpp"
#include "io/spelling.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

struct Dialect {
  char separator = ',';
  bool wide_gaps = false;  // cells may hold single spaces
};

class Splitter {
 public:
  Splitter(std::string_view text, Dialect dialect, std::size_t first_line = 1)
      : rest_(text), dialect_(dialect), line_(first_line) {}

  // Stops early at a quote that is never closed; `fault` then tells.
  Table table(std::size_t wanted) {
    Table table;
    table.separator = dialect_.separator;
    while (!rest_.empty() && table.rows().size() < wanted && !fault_) table.add(next_row());
    return table;
  }

  void require_no_fault() const {
    if (fault_) throw InputError(*fault_, "a quote is never closed; is the file cut off?");
  }

 private:
  [[nodiscard]] bool spaced() const { return dialect_.separator == ' '; }

  Row next_row() {
    Row row;
    row.line = line_;
    wide_gaps_ = dialect_.wide_gaps && !has_tight_numbers(rest_.substr(0, rest_.find('\n')));
    for (bool more = true; more;) {
      skip_blanks();
      if (spaced() && (rest_.empty() || rest_[0] == '\n')) break;
      row.append(next_cell());
      more = !rest_.empty() && rest_[0] != '\n';
      if (more) rest_.remove_prefix(1);
    }
    if (!rest_.empty()) rest_.remove_prefix(1);
    ++line_;
    return row;
  }

  // Wide numbers may fill their columns so that one space is all that parts them.
  static bool has_tight_numbers(std::string_view line) {
    for (std::size_t index = 2; index < line.size(); ++index) {
      if (is_digit(line[index - 2]) && line[index - 1] == ' ' && is_digit(line[index])) return true;
    }
    return false;
  }

  void skip_blanks() {
    rest_.remove_prefix(
        std::min(rest_.size(), rest_.find_first_not_of(dialect_.separator == '\t' ? " " : " \t")));
  }

  [[nodiscard]] bool ends_cell(std::size_t index) const {
    if (index >= rest_.size() || rest_[index] == '\n') return true;
    if (!spaced()) return rest_[index] == dialect_.separator;
    return rest_[index] == '\t' || rest_.substr(index).starts_with(wide_gaps_ ? "  " : " ");
  }

  std::string next_cell() {
    std::string cell = rest_.starts_with('"') ? quoted_part() : "";
    std::size_t size = 0;
    while (!ends_cell(size)) ++size;
    cell += trim(rest_.substr(0, size));
    rest_.remove_prefix(size);
    return cell;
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

// The first cell may be a name.
bool holds_numbers(const Row& row) {
  const std::size_t numbers = row.count_numbers();
  const Cell first = row.at(0);
  return row.width > 1 && numbers > 0 &&
         numbers + (first.empty() || first.is_number() ? 0 : 1) == row.size();
}

Dialect find_dialect(std::string_view text, const HeaderTest& is_header) {
  Dialect best;
  std::ptrdiff_t best_score = 0;
  for (const Dialect dialect : {Dialect{';'}, Dialect{'\t'}, Dialect{','}, Dialect{'|'},
                                Dialect{' ', true}, Dialect{' '}}) {
    const std::vector<Row> rows = Splitter(text, dialect).table(header_search_rows).take_rows();
    // A title may name the columns too, so a header counts only if the rows below it split too.
    const auto header = std::find_if(rows.begin(), rows.end(), is_header);
    const bool headed = std::any_of(
        header, rows.end(), [&](const Row& row) { return row.width > 1 && !is_header(row); });
    const auto score = headed ? static_cast<std::ptrdiff_t>(header_search_rows) + 1
                              : std::count_if(rows.begin(), rows.end(), holds_numbers);
    if (score > best_score) {
      best = dialect;
      best_score = score;
    }
  }
  return best;
}

}  // namespace

Table split_table(std::string_view text, const HeaderTest& is_header) {
  std::string_view rest = text;
  std::string first = lower_case(take_line(rest));
  std::erase(first, '"');
  const bool declared = first.starts_with("sep=") && first.size() > 4;
  const Dialect dialect = declared ? Dialect{first[4]} : find_dialect(text, is_header);
  Splitter splitter(declared ? rest : text, dialect, declared ? 2 : 1);
  Table table = splitter.table(SIZE_MAX);
  splitter.require_no_fault();
  return table;
}

std::vector<std::string> split_line(std::string_view line, char separator) {
  std::vector<std::string> cells;
  for (const Row& row : Splitter(line, {separator}).table(SIZE_MAX).take_rows()) {
    for (std::size_t column = 0; column < row.width; ++column) cells.emplace_back(row.text(column));
  }
  return cells;
}

}  // namespace flowlag
