#include "io/jobs/chosen_columns.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/errors.hpp"
#include "io/jobs/column_flag.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

[[noreturn]] void refuse_absent(const Survey& survey, Field field, std::string_view choice) {
  std::vector<std::string> names;
  for (const std::size_t column : survey.present()) {
    if (names.size() == 30) break;
    if (column + survey.offset() == 0) continue;
    names.push_back(fmt::format("{}{}{}", column + survey.offset(),
                                survey.is_unnamed(column) ? "" : " ",
                                survey.is_unnamed(column) ? "" : survey.name(column)));
  }
  const char* const noun = survey.columns().noun;
  throw InputError(survey.line(),
                   fmt::format("`--columns {}={}`: there is no such {}; the {}s are {}{}",
                               field_names[field], shortened(choice, 60), noun, noun,
                               fmt::join(names, ", "), survey.columns().other_reading));
}

std::optional<std::size_t> counted_column(const Survey& survey, std::string_view choice) {
  const std::size_t number = chosen_number(choice).value_or(0);
  const auto& present = survey.present();
  if (number == 0 || !std::binary_search(present.begin(), present.end(), number - survey.offset()))
    return std::nullopt;
  return number - survey.offset();
}

// Whether each number in the flag is also a heading, and whether each can count a column. The 0 of
// a data frame cannot, nor can the 1 of "Job,1,2" for a time.
std::pair<bool, bool> readings_of_numbers(const Survey& survey, const ReadOptions& options) {
  bool headings = true;
  bool counts = true;
  for (const Field field : all_fields) {
    const std::string_view choice = chosen_for(options, field_names[field]);
    if (!chosen_number(choice)) continue;
    headings = headings && !columns_headed(survey.columns().header, choice).empty();
    const auto column = counted_column(survey, choice);
    counts = counts && column &&
             (field == job_field ||
              (survey.has_numbers(*column) && survey.heading(*column).field != job_field));
  }
  return {headings, counts};
}

}  // namespace

bool is_switched_off(const Survey& survey, const ReadOptions& options, Field field) {
  return chosen_for(options, field_names[field]) == "none" &&
         columns_headed(survey.columns().header, "none").empty();
}

Places chosen_columns(const Survey& survey, const ReadOptions& options, Warnings& warnings) {
  const auto [headings, counts] = readings_of_numbers(survey, options);
  const char* const noun = survey.columns().noun;
  Places places;
  for (const Field field : all_fields) {
    const std::string_view choice = chosen_for(options, field_names[field]);
    if (choice.empty() || is_switched_off(survey, options, field)) continue;
    std::vector<std::size_t> found = columns_headed(survey.columns().header, choice);
    if (const auto counted = counted_column(survey, choice); counted && (counts || !headings)) {
      if (headings && found[0] != *counted) {
        warnings.push_back(
            fmt::format("`--columns {0}={1}` is {2} {1} counted from 1, and not the {2} headed "
                        "{1}, which is number {3}",
                        field_names[field], choice, noun, found[0] + survey.offset()));
      }
      found = {*counted};
    }
    if (found.empty()) refuse_absent(survey, field, choice);
    if (found.size() > 1) {
      throw InputError(
          survey.line(),
          fmt::format("{}s {} and {} are both headed {}; give `--columns` the number of one", noun,
                      found[0] + survey.offset(), found[1] + survey.offset(), in_quotes(choice)));
    }
    // Equal lags and maximum lags are exact ones, and the setups may be equal, as may due
    // dates and deadlines. Any other pair is a slip.
    const bool shared = (field == max_lag_field && places[lag_field] == found[0]) ||
                        (field == setup2_field && places[setup1_field] == found[0]) ||
                        (field == deadline_field && places[due_field] == found[0]);
    if (is_used(places, found[0]) && !shared)
      throw InputError(fmt::format("`--columns` chooses {} twice", survey.name(found[0])));
    places[field] = found[0];
  }
  return places;
}

}  // namespace flowlag
