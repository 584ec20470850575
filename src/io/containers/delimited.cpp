#include "io/containers/delimited.hpp"

#include <algorithm>
#include <optional>
#include <set>

#include <utility>

#include "io/containers/splitter.hpp"
#include "io/escape.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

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
  if (score.headed || best_score.headed || best_score.points == 0) return score > best_score;
  if (dialect.labelled && !best.labelled) return score.points >= best_score.points;
  // Spaces part titles too, so they must show clearly more numbers than a separator does.
  if (dialect.separator == ' ' && best.separator != ' ')
    return score.points > best_score.points + 2;
  return score > best_score;
}

Score score_of(const Table& table, const HeaderTest& is_header) {
  const std::vector<Row>& rows = table.rows();
  // A title may name the columns too, and so may a cell such as "M1;M2;M3". So a header counts only
  // if rows below it split too, and for most if they hold numbers.
  const auto header = std::find_if(rows.begin(), rows.end(), is_header);
  const auto splits = [&](const Row& row) { return row.width > 1 && !is_header(row); };
  const auto has_times = [&](const Row& row) { return row.count_numbers(1) > 0 && splits(row); };
  if (std::any_of(header, rows.end(), splits))
    return {true, std::any_of(header, rows.end(), has_times) ? 1U : 0U, 0};
  std::size_t points = 0;
  std::size_t width = 0;
  for (const Row& row : rows) {
    const std::size_t numbers = row.count_numbers();
    if (table.separator == ' ' && (2 * numbers < row.size() || has_stray_separator(row))) continue;
    // One number after a word may be a title, and two beside words may be a wrong split.
    const bool clean = holds_only_numbers(row, numbers);
    if (numbers >= 2) points += clean ? 5 : 2;
    if (numbers == 1 && clean) ++points;
    if (numbers >= 2 || (clean && width <= 2)) width = row.width;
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
        score_of(split_top(sample, dialect, header_search_rows, most_cells), is_header);
    if (is_better(dialect, score, best.first, best.second)) best = {dialect, score};
    if (best.second.headed && best.second.points > 0) break;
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
  return split_text(declared ? rest : text, dialect, declared ? 2 : 1);
}

std::vector<std::string> split_line(std::string_view line, char separator) {
  std::vector<std::string> cells;
  for (const Row& row :
       split_top(line, {.separator = separator, .multiline = true}, SIZE_MAX, SIZE_MAX)
           .take_rows()) {
    for (std::size_t column = 0; column < row.width; ++column) cells.emplace_back(row.text(column));
  }
  return cells;
}

std::vector<std::string> split_names(std::string_view text) {
  text = trim(text);
  if (text.starts_with('[') && text.ends_with(']')) text = text.substr(1, text.size() - 2);
  char separator = ' ';
  bool quoted = false;
  for (const char character : text) {
    quoted = quoted != (character == '"');
    if (!quoted && separator != ',' && (character == ',' || character == ';'))
      separator = character;
  }
  return split_line(text, separator);
}

std::string join_names(const std::vector<std::string>& names) {
  std::string text;
  for (const std::string& name : names) {
    const bool plain = name.find_first_of(" \t\n,;\"[") == std::string::npos && trim(name) == name;
    text += text.empty() ? "" : " ";
    text += plain ? name : csv_quoted(name);
  }
  return text;
}

std::string list_item(std::string_view text) {
  const bool plain = text.find_first_of(",\"\n") == std::string_view::npos && trim(text) == text;
  return plain ? std::string(text) : csv_quoted(text);
}

}  // namespace flowlag
