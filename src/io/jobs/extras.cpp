#include "io/jobs/extras.hpp"

#include <algorithm>
#include <set>
#include <unordered_map>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/errors.hpp"
#include "io/escape.hpp"
#include "io/jobs/column_flag.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

std::size_t extra_column(const Survey& survey, std::string_view flag, std::string_view choice) {
  const std::vector<std::size_t> found = survey.named_by(choice);
  if (found.size() == 1) return found[0];
  std::vector<std::string> names;
  for (const std::size_t column : survey.present()) {
    if (names.size() < 30) names.push_back(survey.name(column));
  }
  throw InputError(
      survey.line(),
      fmt::format("`{}{}`: {} {}; give a number, or one of {}", flag, shortened(choice, 60),
                  found.empty() ? "there is no such" : "that heads more than one",
                  survey.columns().noun, fmt::join(names, ", ")));
}

// Empty if there is none, or if lines go by their rows.
std::optional<std::size_t> line_column(const Survey& survey, const ReadOptions& options) {
  const std::string_view choice = chosen_for(options, "line");
  if (choice.empty() ||
      (choice == "row" && columns_headed(survey.columns().header, choice).empty()))
    return std::nullopt;
  return extra_column(survey, "--columns line=", choice);
}

std::vector<std::size_t> kept_columns(const Survey& survey, const Places& places,
                                      const ReadOptions& options) {
  std::vector<std::size_t> kept;
  if (options.keep == std::vector<std::string>{"all"}) {
    std::ranges::copy_if(survey.present(), std::back_inserter(kept),
                         [&](std::size_t column) { return !is_used(places, column); });
  } else {
    for (const std::string& choice : options.keep)
      kept.push_back(extra_column(survey, "--keep ", choice));
  }
  if (constexpr std::size_t most = 200; kept.size() > most)
    throw InputError(
        fmt::format("`--keep` takes at most {} columns, and not {}", most, kept.size()));
  return kept;
}

// A column such as Position that tells the rows of each name apart, or else "row".
std::string likely_lines(const Survey& survey, const std::vector<const Row*>& rows,
                         const std::vector<DecimalJob>& jobs) {
  for (const std::size_t column : survey.present()) {
    if (!has_word_of("line position pos item zeile ligne", survey.columns().header.text(column)))
      continue;
    std::set<std::pair<std::string_view, std::string_view>> lines;
    for (std::size_t job = 0; job < jobs.size(); ++job)
      lines.emplace(jobs[job].name, rows[job]->text(column));
    if (lines.size() == jobs.size())
      return column_choice(survey.columns().header, column, survey.offset());
  }
  return "row";
}

void add_facts(const Survey& survey, const Places& places, const std::vector<const Row*>& rows,
               const ReadOptions& options, Input& input) {
  const Row& header = survey.columns().header;
  const FactColumns columns = fact_columns(header, options);
  input.facts_missing = facts_missing(header, options);
  std::optional<std::size_t> quantity = places[quantity_field];
  for (const std::size_t column : survey.present()) {
    if (!quantity && survey.heading(column).counts_pieces) quantity = column;
  }
  for (const Row* const row : rows) {
    input.facts.push_back(facts_in(*row, header, columns));
    if (!quantity) continue;
    const Cell cell = row->at(*quantity);
    input.facts.back().quantity =
        cell.kind == Cell::Kind::number ? to_text(cell.value) : std::string(cell.text);
  }
}

// Paint, for "Paint (min)" or "Paint time".
std::string machine_heading(const Survey& survey, std::size_t column) {
  if (survey.is_unnamed(column) || survey.columns().header.at(column).is_number() ||
      (survey.heading(column).field && survey.heading(column).family.empty()))
    return {};
  std::string_view text = survey.columns().header.text(column);
  text = trim(text.substr(0, text.find_first_of("([")));
  const std::size_t gap = text.find_last_of(" _");
  const std::string last = lower_case(text.substr(gap + 1));
  if (gap != std::string_view::npos &&
      (last == "time" || (survey.heading(column).measure.unit != nullptr && time_unit_spelt(last))))
    text = trim(text.substr(0, gap));
  const std::string lower = lower_case(text);
  return lower == "p1" || lower == "p2" ? "" : shortened(text, 60);
}

}  // namespace

std::vector<std::size_t> extra_columns(const Survey& survey, const Places& places,
                                       const ReadOptions& options) {
  std::vector<std::size_t> columns = kept_columns(survey, places, options);
  if (const auto line = line_column(survey, options)) columns.push_back(*line);
  return columns;
}

void name_lines(const Survey& survey, const std::vector<const Row*>& rows,
                const ReadOptions& options, std::vector<DecimalJob>& jobs) {
  if (const auto column = line_column(survey, options)) {
    for (std::size_t job = 0; job < jobs.size(); ++job) {
      if (const std::string_view line = rows[job]->text(*column); !line.empty())
        jobs[job].name += fmt::format("/{}", line);
    }
    return;
  }
  std::unordered_map<std::string_view, std::size_t> first;
  std::vector<int> lines(jobs.size(), 1);
  std::vector<int> counts(jobs.size());
  for (std::size_t job = 0; job < jobs.size(); ++job) {
    lines[job] = ++counts[first.emplace(jobs[job].name, job).first->second];
    if (lines[job] == 1 || options.columns.contains("line")) continue;
    throw InputError(
        rows[job]->line,
        fmt::format(
            "job {}: the name is used twice; for the lines of one order, name their column, as in "
            "`--columns line=Position`, or count them with `--columns line=row`",
            shortened(jobs[job].name, 60)),
        {{"columns", "line=" + likely_lines(survey, rows, jobs)}});
  }
  for (std::size_t job = 0; job < jobs.size(); ++job) {
    if (lines[job] > 1 || counts[job] > 1) jobs[job].name += fmt::format("/{}", lines[job]);
  }
}

void add_extras(const Survey& survey, const Places& places, const std::vector<const Row*>& rows,
                const ReadOptions& options, Input& input) {
  input.machines = {machine_heading(survey, places[p1_field].value_or(0)),
                    machine_heading(survey, places[p2_field].value_or(0))};
  if (input.machines[0] == input.machines[1]) input.machines = {};
  if (options.reads_facts()) add_facts(survey, places, rows, options, input);
  for (const std::size_t column : kept_columns(survey, places, options)) {
    KeptColumn& kept = input.kept.emplace_back();
    kept.heading =
        survey.is_unnamed(column) ? survey.name(column) : survey.columns().header.text(column);
    for (const Row* const row : rows)
      kept.cells.emplace_back(without_formula_guard(row->text(column)));
  }
}

}  // namespace flowlag
