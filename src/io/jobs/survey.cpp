#include "io/jobs/survey.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "io/containers/delimited.hpp"
#include "io/jobs/column_flag.hpp"
#include "io/jobs/dates.hpp"
#include "io/jobs/facts.hpp"
#include "io/jobs/labels.hpp"
#include "io/text.hpp"

namespace flowlag {

bool is_used(const Places& places, std::size_t column) {
  return std::find(places.begin(), places.end(), column) != places.end();
}

Survey::Survey(const Columns& columns, const ReadOptions& options) : columns_(columns) {
  const Row& header = columns.header;
  // In lines of text, a cell beyond the header or the first row is a fault and no column.
  std::size_t width =
      header.empty() && !columns.rows.empty() ? columns.rows[0].width : header.width;
  if (!columns.as_typed) {
    for (const Row& row : columns.rows) width = std::max(width, row.width);
  }
  contents_.resize(width);
  for (const Row& row : columns.rows) {
    // Between other separators, a row with times is a job even if that is called "# 1".
    if (row.count_numbers(1) == 0 ||
        (is_comment(row) && (columns.separator == ' ' || row.count_numbers(2) < 2)))
      continue;
    for (const Cell& cell : row) {
      if (cell.column >= width) break;
      Content& content = contents_[cell.column];
      const bool number = cell.is_number();
      if (content.filled++ == 0) content.starts_with_text = !number;
      content.numbers += number ? 1 : 0;
    }
  }
  for (std::size_t column = 0; column < width; ++column) {
    if (!is_unnamed(column) && headings_.size() < most_headings)
      headings_[column] = read_heading(header.text(column));
    if (!is_unnamed(column) || !is_empty(column)) present_.push_back(column);
  }
  for (const auto& [column, measure] : columns.measures) {
    if (measure.pieces > 0 || measure.rate || measure.last_part != nullptr ||
        measure.doubt != Measure::Doubt::none)
      headings_[column].measure = measure;
  }
  for (const std::string& choice : options.ignore) {
    if (choice != "all") std::ranges::copy(named_by(choice), std::back_inserter(ignored_));
  }
  std::ranges::sort(ignored_);
  for (const auto column : options.reads_facts() ? fact_columns(header, options) : FactColumns()) {
    if (!column) continue;
    std::erase(present_, *column);
    std::erase(ignored_, *column);
  }
  std::erase_if(present_,
                [&](std::size_t column) { return std::ranges::binary_search(ignored_, column); });
}

const Heading& Survey::heading(std::size_t column) const {
  static const Heading none;
  const auto found = headings_.find(column);
  return found == headings_.end() ? none : found->second;
}

std::optional<Measure> Survey::measure_below(std::size_t column) const {
  const Cell cell = columns_.rows.empty() ? Cell{} : columns_.rows[0].at(column);
  if (cell.empty() || cell.is_number() || column > most_headings) return std::nullopt;
  const Heading below = read_heading(fmt::format("p1 {}", shortened(cell.text, 100)));
  const Measure said = below.measure;
  const bool says = said.unit != nullptr || said.last_part != nullptr || said.pieces > 0 ||
                    said.doubt == Measure::Doubt::unknown_unit;
  return below.field == p1_field && says ? std::optional(said) : std::nullopt;
}

Measure Survey::measure(std::size_t column) const {
  const Measure above = heading(column).measure;
  Measure measure = measure_below(column).value_or(above);
  if (measure.unit == nullptr && measure.doubt == Measure::Doubt::none) measure.unit = above.unit;
  if (measure.last_part == nullptr) measure.last_part = above.last_part;
  measure.pieces = std::max(measure.pieces, above.pieces);
  measure.rate = measure.rate || above.rate;
  return measure;
}

bool Survey::is_unnamed(std::size_t column) const {
  const std::string_view text = columns_.header.text(column);
  return text.empty() || text.starts_with("Unnamed: ");
}

bool Survey::is_text(std::size_t column) const {
  const Content held = content(column);
  return held.starts_with_text || 2 * held.numbers < held.filled;
}

std::string Survey::name(std::size_t column) const {
  if (!is_unnamed(column)) return in_quotes(columns_.header.text(column));
  if (column + offset() == 0) return "the labels";
  return fmt::format("{} {}", columns_.noun, column + offset());
}

bool Survey::has_dates(std::size_t column) const {
  constexpr int enough = 50;
  const bool says_date = speaks_of_dates(columns_.header.text(column));
  int filled = 0;
  int dates = 0;
  for (const Row& row : columns_.rows) {
    const Cell cell = row.at(column);
    if (cell.empty() || row.count_numbers(1) == 0) continue;
    // A part's number may look like a date with a short year.
    const bool sure = cell.text.size() > 8 ||
                      (cell.text.size() > 5 && cell.text.find('-') == std::string_view::npos);
    dates += cell.kind == Cell::Kind::date || (says_date && cell.is_number()) ||
                     ((sure || says_date) && is_date(cell.text))
                 ? 1
                 : 0;
    if (++filled == enough) break;
  }
  return 2 * dates > filled;
}

std::vector<std::size_t> Survey::named_by(std::string_view choice) const {
  std::vector<std::size_t> found = columns_headed(columns_.header, choice);
  const auto number = chosen_number(choice);
  if (found.size() != 1 && number && *number - offset() < contents_.size())
    found = {*number - offset()};
  return found;
}

Flags Survey::flags(Field field, std::size_t column) const {
  Places only;
  only[field] = column;
  return flags(only);
}

Flags Survey::ignoring(std::size_t column) const {
  const std::string choice = column_choice(columns_.header, column, offset());
  return {{"ignore", choice == "all" ? std::to_string(column + offset()) : list_item(choice)}};
}

void Survey::ask_which(Field field, std::size_t first, std::size_t second) const {
  throw InputError(line(),
                   fmt::format("both {} and {} could be {}; choose with {}", name(first),
                               name(second), field_names[field], mention(flags(field, first))),
                   flags(field, first));
}

Flags Survey::flags(const Places& places) const {
  std::vector<std::pair<std::string_view, std::size_t>> choices;
  for (const Field field : all_fields) {
    if (places[field]) choices.emplace_back(field_names[field], *places[field]);
  }
  return column_flags(choices, columns_.header, offset(), columns_.turned);
}

std::size_t Survey::line() const {
  return columns_.header.empty() && !columns_.rows.empty() ? columns_.rows[0].line
                                                           : columns_.header.line;
}

}  // namespace flowlag
