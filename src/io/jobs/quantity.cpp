#include "io/jobs/quantity.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/errors.hpp"
#include "io/jobs/chosen_columns.hpp"

namespace flowlag {
namespace {

// Any unused column of numbers could be the quantity; without one, a job can only be one piece.
void report_no_quantity(const Survey& survey, const Places& places, const std::string& cause,
                        Warnings& warnings) {
  for (const std::size_t column : survey.present()) {
    if (is_used(places, column) || survey.is_label(column) || !survey.has_numbers(column)) continue;
    const Flags answer = survey.flags(quantity_field, column);
    throw InputError(
        survey.line(),
        fmt::format(
            "{}; name it, as in {}, or take each job for one piece with `--columns quantity=none`",
            cause, mention(answer)),
        answer);
  }
  warnings.push_back(InputError::at_line(
      survey.line(),
      cause + ", so each job is taken for one piece, which is `--columns quantity=none`"));
}

}  // namespace

void place_quantity(const Survey& survey, const ReadOptions& options, Places& places) {
  const auto is_per_piece = [&](std::size_t column) {
    const Heading& heading = survey.heading(column);
    return survey.measure(column).pieces > 0 && heading.field != job_field &&
           (heading.topic != Heading::Topic::foreign || heading.setup);
  };
  if (options.columns.contains("quantity") || std::ranges::none_of(survey.present(), is_per_piece))
    return;
  for (const std::size_t column : survey.present()) {
    if (!survey.heading(column).counts_pieces || survey.is_empty(column) || is_used(places, column))
      continue;
    if (const auto first = places[quantity_field]) survey.ask_which(quantity_field, *first, column);
    places[quantity_field] = column;
  }
}

Measures measures_of(const Survey& survey, const ReadOptions& options, Places& places,
                     Warnings& warnings) {
  Measures measures;
  std::vector<std::string> per_piece;
  for (const Field field : time_fields) {
    const auto column = places[field];
    if (!column) continue;
    measures[field] = survey.measure(*column);
    if (measures[field].pieces > 0) per_piece.emplace_back(field_names[field]);
    if (!measures[field].rate) continue;
    throw InputError(survey.line(),
                     fmt::format("{} is a rate, and no time; give the time per piece "
                                 "or per job, as in \"{} (min/pc)\"",
                                 survey.name(*column), field_names[field]));
  }
  for (const Field field : date_fields) {
    if (!places[field]) continue;
    measures[field] = survey.measure(*places[field]);
    measures[field].pieces = 0;
  }
  if (per_piece.empty() && !options.columns.contains("quantity")) places[quantity_field].reset();
  if (const auto quantity = places[quantity_field]) {
    if (per_piece.empty()) {
      measures[p1_field].pieces = measures[p2_field].pieces = 1;
      per_piece = {"p1", "p2"};
    }
    warnings.push_back(InputError::at_line(
        survey.line(), fmt::format("the times of {} are per piece, and are multiplied by {}; "
                                   "`--columns quantity=none` takes each job for one piece",
                                   fmt::join(per_piece, " and "), survey.name(*quantity))));
  } else if (!per_piece.empty() && !is_switched_off(survey, options, quantity_field)) {
    report_no_quantity(survey, places,
                       fmt::format("the times of {} are per piece, but no {} is named quantity",
                                   fmt::join(per_piece, " and "), survey.columns().noun),
                       warnings);
  }
  return measures;
}

}  // namespace flowlag
