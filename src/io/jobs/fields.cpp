#include "io/jobs/fields.hpp"

#include <algorithm>
#include <climits>
#include <functional>
#include <utility>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/errors.hpp"
#include "io/jobs/book_columns.hpp"
#include "io/jobs/chosen_columns.hpp"
#include "io/jobs/extras.hpp"
#include "io/jobs/labels.hpp"
#include "io/jobs/machines.hpp"
#include "io/jobs/quantity.hpp"
#include "io/jobs/setups.hpp"
#include "io/jobs/unused.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

class FieldFinder {
 public:
  FieldFinder(const Survey& survey, const ReadOptions& options, Warnings& warnings)
      : survey_(survey), columns_(survey.columns()), options_(options), warnings_(warnings) {}

  Fields run() {
    places_ = chosen_columns(survey_, options_, warnings_);
    place_by_heading(job_field);
    further_after_ = place_book(survey_, options_, places_);
    place_quantity(survey_, options_, places_);
    place_machines(survey_, options_, places_, warnings_);
    for (const Field field : time_fields) place_by_heading(field);
    if (places_[p1_field] && places_[p2_field]) {
      place_names();
    } else {
      place_by_position();
    }
    place_setups(survey_, options_, places_, warnings_);
    const Measures measures = measures_of(survey_, options_, places_, warnings_);
    return {places_, measures, summary(), further_after_};
  }

 private:
  [[nodiscard]] bool is_open(Field field) const {
    return !places_[field] && !is_switched_off(survey_, options_, field);
  }

  [[nodiscard]] bool is_taken(const Places& places, std::size_t column) const {
    return is_used(places, column) || std::ranges::binary_search(further_after_, column);
  }

  [[nodiscard]] bool has_headings() const {
    return columns_.header.size() > (columns_.labelled && !survey_.is_unnamed(0) ? 1 : 0);
  }

  void place_by_heading(Field field) {
    if (!is_open(field)) return;
    std::vector<std::size_t> best;
    int least_doubt = INT_MAX;
    for (const std::size_t column : survey_.present()) {
      const Heading& heading = survey_.heading(column);
      if (heading.field != field || is_used(places_, column) || heading.doubt > least_doubt)
        continue;
      // "Transport" may as well say by what.
      const bool wordy = !survey_.is_empty(column) && !survey_.has_numbers(column);
      if (field == lag_field && heading.doubt > 0 && wordy) continue;
      if (field == job_field && survey_.is_empty(column)) continue;
      if (heading.doubt < least_doubt) best.clear();
      least_doubt = heading.doubt;
      best.push_back(column);
    }
    if (best.empty()) return;
    places_[field] = best[0];
    if (best.size() > 1 && field != job_field) survey_.ask_which(field, best[0], best[1]);
  }

  // Text that differs in each row names the jobs. So do numbers, if they stand first and have a
  // heading, or look like job numbers.
  [[nodiscard]] std::optional<std::size_t> names_column() const {
    std::optional<std::size_t> numbers;
    int tried = 0;
    for (const std::size_t column : survey_.present()) {
      const Heading& heading = survey_.heading(column);
      const bool first = column == survey_.present()[0];
      const bool index = survey_.is_label(column);
      if (is_taken(places_, column) || survey_.is_empty(column) || ++tried > 10) continue;
      if (!index && (heading.field || !heading.family.empty() ||
                     heading.topic != Heading::Topic::unknown || heading.measure.unit != nullptr))
        continue;
      if (first && survey_.is_unnamed(column) && survey_.is_text(column)) return column;
      Labels labels = labels_down(columns_.rows, column);
      if ((survey_.is_unnamed(column) && !first && has_headings()) || !are_distinct(labels))
        continue;
      if (survey_.is_text(column)) return column;
      if (numbers || is_row_count(survey_, column)) continue;
      if (labels.size() > 2) labels.pop_back();  // which may be a row of totals
      const bool plausible = first && has_headings() && are_whole_numbers(labels) &&
                             (places_[p1_field] || count_up(labels));
      const bool long_enough = !labels.empty() && labels[0].size() > 3;
      if (index || plausible ||
          ((first || long_enough) && holds_job_numbers(columns_.rows, column)))
        numbers = column;
    }
    return numbers;
  }

  void place_names() {
    if (!is_open(job_field)) return;
    const auto column = places_[job_field] = names_column();
    if (!column || survey_.is_text(*column) || survey_.is_label(*column) ||
        count_up(labels_down(columns_.rows, *column))) {
      return;
    }
    if (!is_open(lag_field) || holds_job_numbers(columns_.rows, *column)) return;
    options_.ask(
        survey_.line(),
        fmt::format(
            "the numbers in {} could be the jobs' names or their lags; choose with {} or {}",
            survey_.name(*column), mention(survey_.flags(job_field, *column)),
            mention(survey_.flags(lag_field, *column))),
        survey_.flags(job_field, *column));
  }

  [[nodiscard]] std::vector<std::size_t> free_numbers(const Places& places) const {
    std::vector<std::size_t> free;
    for (const std::size_t column : survey_.present()) {
      if (survey_.has_numbers(column) && !is_taken(places, column) && !survey_.is_label(column))
        free.push_back(column);
    }
    return free;
  }

  // As the numbers of items, lines and customers do, and dates and priorities.
  [[nodiscard]] bool holds_no_times(std::size_t column) const {
    constexpr std::string_view numbering =
        "no nr num number id code sku item article artikel material part line pos position "
        "customer "
        "kunde drawing batch lot order week year";
    const std::string_view text = columns_.header.text(column);
    if (survey_.heading(column).measure.unit != nullptr) return false;
    const Labels labels = labels_down(columns_.rows, column);
    const auto is_long = [&](std::string_view label) {
      return label.size() > 4 && label.size() == labels[0].size() &&
             std::ranges::all_of(label, is_digit);
    };
    return survey_.is_text(column) || survey_.heading(column).field == job_field ||
           has_word_of(numbering, text) || heads_priorities(text) || speaks_of_dates(text) ||
           (labels.size() > 1 && std::ranges::all_of(labels, is_long));
  }

  // The fields that are still open, given to the free columns in the native order.
  [[nodiscard]] Places likely_places() const {
    Places places = places_;
    if (is_open(job_field)) places[job_field] = names_column();
    std::vector<std::size_t> free = free_numbers(places);
    const std::size_t needed = (places[p1_field] ? 0 : 1) + (places[p2_field] ? 0 : 1);
    std::erase_if(free, [&](std::size_t column) {
      return survey_.heading(column).topic == Heading::Topic::foreign ||
             survey_.heading(column).counts_pieces || (has_headings() && holds_no_times(column)) ||
             (column == survey_.present()[0] && is_row_count(survey_, column));
    });
    const auto has_unit = [&](std::size_t column) {
      return survey_.heading(column).measure.unit != nullptr;
    };
    if (std::cmp_greater_equal(std::ranges::count_if(free, has_unit), needed))
      std::erase_if(free, std::not_fn(has_unit));
    // Two or three columns of numbers are times, unless the first counts three rows or more.
    if (const auto job = places[job_field]; job && !places_[job_field] && !has_headings() &&
                                            !survey_.is_text(*job) && !survey_.is_label(*job) &&
                                            free.size() <= needed) {
      const Labels labels = labels_down(columns_.rows, *job);
      if (free.size() < needed || labels.size() < 3 || !count_up(labels)) {
        free.insert(free.begin(), *job);
        places[job_field].reset();
      }
    }
    // Of more columns than fields, those at the ends are likelier to be the machines.
    if (has_headings() && needed == 2 && !is_open(lag_field) && free.size() > 2)
      free.erase(free.begin() + 1, free.end() - 1);
    std::size_t spare = free.size() - std::min(free.size(), needed);
    auto next = free.begin();
    for (const Field field : {p1_field, lag_field, max_lag_field, p2_field}) {
      const bool optional = field == lag_field || field == max_lag_field;
      const bool fits = spare > 0 && (field == lag_field || (spare == 1 && !has_headings()));
      if (!is_open(field) || next == free.end() || (optional && !fits)) continue;
      spare -= optional ? 1 : 0;
      places[field] = *next++;
    }
    const auto is_empty_window = [&](const Row& row) {
      return parse_decimal(row.text(places[lag_field].value_or(0))) >
             parse_decimal(row.text(places[max_lag_field].value_or(0)));
    };
    if (places[max_lag_field] && free.size() == 4 && is_open(max_lag_field) &&
        std::ranges::any_of(columns_.rows, is_empty_window))
      std::tie(places[p2_field], places[lag_field], places[max_lag_field]) =
          std::tuple(free[1], free[2], free[3]);
    return places;
  }

  void place_by_position() {
    const Places likely = likely_places();
    const bool complete = likely[p1_field] && likely[p2_field];
    const char* const noun = columns_.noun;
    if (!has_headings() && columns_.in_usual_order && complete &&
        likely[max_lag_field] == places_[max_lag_field] && free_numbers(likely).empty()) {
      places_ = likely;
      std::vector<std::string_view> read_as;
      for (const std::size_t column : survey_.present()) {
        const auto field = std::find(places_.begin(), places_.end(), column) - places_.begin();
        if (field < std::ssize(places_) && !survey_.is_label(column))
          read_as.emplace_back(field_names[field]);
      }
      warnings_.push_back(InputError::at_line(
          survey_.line(),
          fmt::format("there is no header; the {}s are read as {}, which is {}", noun,
                      fmt::join(read_as, ","), mention(survey_.flags(places_)))));
      return;
    }
    const char* const missing = places_[p1_field] ? "p2" : "p1";
    const std::string cause = has_headings()
                                  ? fmt::format("no {} is named {}", noun, missing)
                                  : fmt::format("no header says what the {}s hold", noun);
    if (const auto only = likely[p1_field] ? likely[p1_field] : likely[p2_field];
        only && !complete) {
      throw InputError(survey_.line(),
                       fmt::format("{}: only one machine was found, {}, and a job needs a time on "
                                   "each of two; `--columns` and `--rows` say where times are{}",
                                   cause, survey_.name(*only), columns_.other_reading));
    }
    if (!complete) {
      throw InputError(
          survey_.line(),
          fmt::format("{}, and too few hold numbers for `--columns` to choose p1 and p2{}", cause,
                      columns_.other_reading));
    }
    throw InputError(survey_.line(),
                     fmt::format("{}; say which is which, as in {}{}", cause,
                                 mention(survey_.flags(likely)), columns_.other_reading),
                     survey_.flags(likely));
  }

  [[nodiscard]] std::string summary() const {
    std::vector<std::string> parts;
    bool native = true;
    for (const Field field : all_fields) {
      if (!places_[field]) continue;
      parts.push_back(fmt::format("{} = {}", field_names[field], survey_.name(*places_[field])));
      native = native && columns_.header.text(*places_[field]) == field_names[field];
    }
    return native ? "" : fmt::to_string(fmt::join(parts, ", "));
  }

  const Survey& survey_;
  const Columns& columns_;
  const ReadOptions& options_;
  Warnings& warnings_;
  Places places_;
  std::vector<std::size_t> further_after_;
};

}  // namespace

Fields find_fields(const Survey& survey, const ReadOptions& options, Warnings& warnings) {
  return FieldFinder(survey, options, warnings).run();
}

}  // namespace flowlag
