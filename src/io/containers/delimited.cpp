#include "io/containers/delimited.hpp"

#include <algorithm>
#include <optional>
#include <set>

#include <utility>

#include "io/errors.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

struct Dialect {
  char separator = ',';
  bool wide_gaps = false;  // cells may hold single spaces
  bool labelled = false;   // a line may start as "M1:" or "p1 = [" does
  bool multiline = false;  // between spaces too, quotes may hold a line break
};

// The label and the numbers of a line such as "Machine 1: 7 3" or "p1 = [7, 3];".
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

// The first cell may be a name.
bool holds_only_numbers(const Row& row, std::size_t numbers) {
  return row.width > 1 && numbers > 0 &&
         numbers + (row[0].is_number() || row[0].column > 0 ? 0 : 1) == row.size();
}

// Between spaces, "7," would be a number with a decimal comma.
bool has_stray_separator(const Row& row) {
  for (const Cell& cell : row) {
    if (cell.text.ends_with(',') || cell.text.ends_with(';') || cell.text == "|") return true;
  }
  return false;
}

// A header decides, then the rows that hold numbers, then how many are as wide as the last of
// those.
struct Score {
  bool headed = false;
  std::size_t points = 0;
  std::ptrdiff_t alike = 0;

  auto operator<=>(const Score&) const = default;
};

bool is_better(Dialect dialect, Score score, Dialect best, Score best_score) {
  if (score.headed || best_score.points == 0) return score > best_score;
  if (dialect.labelled && !best.labelled) return score.points >= best_score.points;
  // Spaces part titles too, so they must show clearly more numbers than a separator does.
  if (dialect.separator == ' ' && best.separator != ' ')
    return score.points > best_score.points + 2;
  return score > best_score;
}

Score score_of(const Table& table, const HeaderTest& is_header) {
  const std::vector<Row>& rows = table.rows();
  // A title may name the columns too, so a header counts only if the rows below it split too.
  const auto header = std::find_if(rows.begin(), rows.end(), is_header);
  if (std::any_of(header, rows.end(),
                  [&](const Row& row) { return row.width > 1 && !is_header(row); }))
    return {true, 0, 0};
  std::size_t points = 0;
  std::size_t width = 0;
  for (const Row& row : rows) {
    const std::size_t numbers = row.count_numbers();
    if (table.separator == ' ' && (2 * numbers < row.size() || has_stray_separator(row))) continue;
    // One number after a word may be a title, and two beside words may be a wrong split.
    const bool clean = holds_only_numbers(row, numbers);
    if (numbers >= 2) points += clean ? 5 : 2;
    if (numbers == 1 && clean) ++points;
    if (numbers >= 2) width = row.width;
  }
  const auto as_wide = [&](const Row& row) {
    return row.width > 1 && (row.width == width || row.width + 1 == width);
  };
  return {false, points, std::count_if(rows.begin(), rows.end(), as_wide)};
}

// The first lines that are not blank, each cut to a length that shows its separator.
std::string sample_of(std::string_view text) {
  constexpr std::size_t most_lines = 2000;
  constexpr std::size_t longest_line = 4000;
  std::string sample;
  for (std::size_t lines = 0; lines < most_lines && sample.size() < 100 * longest_line; ++lines) {
    const auto filled = std::find_if(text.begin(), text.end(), [](char character) {
      return character != '\n' && character != ' ' && character != '\t' && character != ',' &&
             character != ';' && character != '|';
    });
    if (filled == text.end()) break;
    text.remove_prefix(text.rfind('\n', filled - text.begin()) + 1);
    std::string_view line = take_line(text);
    if (line.size() > longest_line && line.find('"') == std::string_view::npos)
      line = line.substr(0, line.find_last_of("0123456789", longest_line) + 1);
    sample += line;
    sample += '\n';
  }
  return sample;
}

// Whether lines start with labels that differ, and so are no names with a colon in them.
bool has_labels(std::string_view sample) {
  std::set<std::string_view> labels;
  while (!sample.empty() && labels.size() < 2) {
    if (const auto parts = split_label(take_line(sample))) labels.insert(parts->first);
  }
  return labels.size() > 1;
}

std::pair<Dialect, Score> find_dialect(std::string_view sample, const HeaderTest& is_header) {
  constexpr std::size_t most_cells = 20'000;
  std::vector<Dialect> dialects{{';'}, {'\t'}, {','}, {'|'}, {' ', true}, {' '}};

  if (has_labels(sample)) {
    for (const char separator : {';', ',', ' '})
      dialects.push_back({.separator = separator, .labelled = true});
  }
  std::pair<Dialect, Score> best;
  for (const Dialect dialect : dialects) {
    const Score score =
        score_of(Splitter(sample, dialect).table(header_search_rows, most_cells), is_header);
    if (is_better(dialect, score, best.first, best.second)) best = {dialect, score};
    if (best.second.headed) break;
  }
  return best;
}

// Text from a web page has spaces that do not break, between its numbers or within them.
std::string with_plain_spaces(std::string text) {
  for (std::size_t at = 0; (at = text.find("\u00A0", at)) != std::string::npos;)
    text[at] = text[at + 1] = ' ';
  return text;
}

}  // namespace

Table split_table(std::string text, const HeaderTest& is_header) {
  std::string_view rest = text;
  std::string first = lower_case(take_line(rest).substr(0, 20));
  std::erase(first, '"');
  const bool declared = first.starts_with("sep=") && first.size() > 4;
  Dialect dialect{declared ? first[4] : ','};
  if (!declared) {
    const std::string sample = sample_of(text);
    const auto [found, score] = find_dialect(sample, is_header);
    dialect = found;
    if (sample.find("\u00A0") != std::string::npos) {
      const auto [spaced, spaced_score] = find_dialect(with_plain_spaces(sample), is_header);
      if (spaced_score > score) {
        dialect = spaced;
        text = with_plain_spaces(std::move(text));
      }
    }
  }
  Splitter splitter(declared ? rest : text, dialect, declared ? 2 : 1);
  Table table = splitter.table();
  splitter.require_no_fault();
  return table;
}

std::vector<std::string> split_line(std::string_view line, char separator) {
  std::vector<std::string> cells;
  for (const Row& row :
       Splitter(line, {.separator = separator, .multiline = true}).table().take_rows()) {
    for (std::size_t column = 0; column < row.width; ++column) cells.emplace_back(row.text(column));
  }
  return cells;
}

}  // namespace flowlag
