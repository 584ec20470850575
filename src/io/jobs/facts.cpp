#include "io/jobs/facts.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "io/jobs/column_flag.hpp"
#include "io/jobs/dates.hpp"
#include "io/jobs/headings.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

std::vector<std::string> fact_words(std::string_view heading) {
  std::vector<std::string> words = tokens_of(heading.substr(0, heading.find_first_of("([")));
  std::erase_if(words, [](const std::string& word) {
    return find_word("m machine on of time work", word).has_value();
  });
  for (std::string& word : words) {
    if (word == "begin") word = "start";
    if (word == "finish") word = "end";
    if (word == "remaining") word = "left";
    if (find_word("quantity qty pcs", word)) word = "pieces";
  }
  std::ranges::sort(words);
  return words;
}

std::optional<std::size_t> fact_named(std::string_view heading) {
  constexpr std::size_t longest = 60;
  static const auto all = [] {
    std::array<std::vector<std::string>, fact_names.size()> words;
    std::ranges::transform(fact_names, words.begin(), fact_words);
    return words;
  }();
  if (heading.size() > longest) return std::nullopt;
  const auto found = std::ranges::find(all, fact_words(heading));
  return found == all.end() ? std::nullopt : std::optional<std::size_t>(found - all.begin());
}

// A sheet's cell as a text that says the same.
std::string fact_text(const Cell& cell, bool is_length) {
  if (cell.kind == Cell::Kind::date)
    return moment_text(Moment(std::chrono::milliseconds(Scale{3}.time(cell.value).value_or(0))));
  if (cell.kind == Cell::Kind::duration && is_length) return to_text(cell.value) + " s";
  if (cell.kind == Cell::Kind::number && !cell.text.ends_with('%'))
    return fmt::format("{}{}", to_text(cell.value), cell.unit != nullptr ? cell.unit->name : "");
  return std::string(cell.kind == Cell::Kind::refused ? "a formula without a result"
                                                      : trim(cell.text));
}

}  // namespace

bool is_fact(std::string_view heading) {
  return fact_named(heading).has_value();
}

FactColumns fact_columns(const Row& header, const ReadOptions& options) {
  FactColumns columns;
  for (std::size_t index = 0; index < std::min(header.size(), most_headings); ++index) {
    const auto fact = fact_named(header[index].text);
    if (fact && columns.at(*fact))
      throw InputError(header.line, fmt::format("two columns are headed {}", fact_names.at(*fact)));
    if (fact) columns.at(*fact) = header[index].column;
  }
  for (const auto& [key, choice] : options.columns) {
    const auto fact = fact_named(key);
    const std::vector<std::size_t> found =
        fact ? columns_headed(header, choice) : std::vector<std::size_t>();
    if (fact && choice == "none") columns.at(*fact).reset();
    if (!found.empty()) columns.at(fact.value_or(0)) = found[0];
  }
  return columns;
}

Facts facts_in(const Row& row, const Row& header, const FactColumns& columns) {
  Facts facts{.line = row.line};
  for (std::size_t fact = 0; fact < columns.size(); ++fact) {
    if (!columns.at(fact) || row.at(columns.at(fact).value_or(0)).empty()) continue;
    const std::size_t column = columns.at(fact).value_or(0);
    const bool is_length = fact % facts_per_machine == left_fact;
    facts.texts.resize(columns.size());
    std::string& text = facts.texts[fact] = fact_text(row.at(column), is_length);
    const TimeUnit* const unit = read_heading(header.text(column)).measure.unit;
    const bool is_plain = text.find_first_not_of("0123456789.,") == std::string::npos;
    if (unit != nullptr && is_plain && fact % facts_per_machine != pieces_fact) text += unit->name;
  }
  return facts;
}

std::vector<std::string> facts_missing(const Row& header, const ReadOptions& options) {
  std::vector<std::string> keys;
  for (const auto& [key, choice] : options.columns) {
    if (is_fact(key) && choice != "none" && columns_headed(header, choice).empty())
      keys.push_back(key);
  }
  return keys;
}

}  // namespace flowlag
