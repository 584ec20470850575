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

namespace flowlag {
namespace {

class FieldFinder {
 public:
  FieldFinder(const Survey& survey, const ReadOptions& options, Warnings& warnings)
      : survey_(survey), columns_(survey.columns()), options_(options), warnings_(warnings) {}

  Fields run() {
    places_ = chosen_columns(survey_, options_, warnings_);
    place_by_heading(job_field);
    further_after_ = place_book(survey_, options_, places_, warnings_);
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
    warn_of_unused();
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

  void warn(const std::string& text, std::size_t column = 0) {
    const bool own_line = column > 0 && columns_.line_of;
    warnings_.push_back(
        InputError::at_line(own_line ? columns_.line_of(0, column) : survey_.line(), text));
  }

  [[nodiscard]] std::string flag(const Places& places) const {
    return survey_.flag(places, options_);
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
    if (best.size() == 1 || field == job_field) return;
    throw InputError(survey_.line(), fmt::format("both {} and {} could be {}; choose with {}",
                                                 survey_.name(best[0]), survey_.name(best[1]),
                                                 field_names[field], flag(likely_places())));
  }

  [[nodiscard]] bool is_row_count(std::size_t column) const {
    return survey_.is_unnamed(column) && has_headings() &&
           count_from(labels_down(columns_.rows, column), 0);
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
      if (numbers || is_row_count(column)) continue;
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
    Places other = places_;
    other[job_field].reset();
    if (!other[lag_field]) other[lag_field] = column;
    warn(fmt::format("the numbers in {} are taken for the jobs' names; {}", survey_.name(*column),
                     places_[lag_field] ? "--columns job=none leaves them out"
                                        : "if they are lags, use " + flag(other)));
  }

  [[nodiscard]] std::vector<std::size_t> free_numbers(const Places& places) const {
    std::vector<std::size_t> free;
    for (const std::size_t column : survey_.present()) {
      if (survey_.has_numbers(column) && !is_taken(places, column) && !survey_.is_label(column))
        free.push_back(column);
    }
    return free;
  }

  // The fields that are still open, given to the free columns in the native order.
  [[nodiscard]] Places likely_places() const {
    Places places = places_;
    if (is_open(job_field)) places[job_field] = names_column();
    std::vector<std::size_t> free = free_numbers(places);
    const std::size_t needed = (places[p1_field] ? 0 : 1) + (places[p2_field] ? 0 : 1);
    std::erase_if(free, [&](std::size_t column) {
      return survey_.heading(column).topic == Heading::Topic::foreign ||
             survey_.heading(column).counts_pieces ||
             (column == survey_.present()[0] && is_row_count(column));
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
    std::size_t spare = free.size() - std::min(free.size(), needed);
    auto next = free.begin();
    for (const Field field : {p1_field, lag_field, max_lag_field, p2_field}) {
      const bool optional = field == lag_field || field == max_lag_field;
      const bool fits = spare > 0 && (field == lag_field || (spare == 1 && !has_headings()));
      if (!is_open(field) || next == free.end() || (optional && !fits)) continue;
      spare -= optional ? 1 : 0;
      places[field] = *next++;
    }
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
      warn(fmt::format("there is no header; the {}s are read as {}, which is {}", noun,
                       fmt::join(read_as, ","), flag(places_)));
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
                                   "each of two; --columns and --rows say where times are{}",
                                   cause, survey_.name(*only), columns_.other_reading));
    }
    if (!complete) {
      throw InputError(survey_.line(), fmt::format("{}, and too few hold numbers for --columns to "
                                                   "choose p1 and p2{}",
                                                   cause, columns_.other_reading));
    }
    throw InputError(survey_.line(), fmt::format("{}; say which is which, as in {}{}", cause,
                                                 flag(likely), columns_.other_reading));
  }

  void warn_of_unused() {
    std::vector<std::string> unused;
    std::size_t count = 0;
    std::size_t first = 0;
    Places with_lag = places_;
    Places with_quantity = places_;
    // A kept column that is headed like a lag or a date would still be missed as one.
    std::vector<std::size_t> extras = extra_columns(survey_, places_, options_);
    std::erase_if(extras, [&](std::size_t column) {
      return book_heading(columns_.header.text(column)) ||
             (is_open(lag_field) && !survey_.is_text(column) && options_.keep.size() == 1 &&
              options_.keep[0] == "all");
    });
    for (const std::size_t column : survey_.present()) {
      const bool index = survey_.is_label(column) && survey_.is_unnamed(column);
      if (is_taken(places_, column) || index || (count < 20 && is_row_count(column)) ||
          std::ranges::count(extras, column) > 0)
        continue;
      if (count == 0) first = column;
      if (++count <= 20) unused.push_back(survey_.name(column));
      const Heading& heading = survey_.heading(column);
      if (heading.counts_pieces) {
        if (!with_quantity[quantity_field]) with_quantity[quantity_field] = column;
      } else if (!with_lag[lag_field] && survey_.has_numbers(column) && !survey_.is_text(column) &&
                 heading.family.empty() && heading.topic != Heading::Topic::foreign &&
                 !heading.setup && !book_heading(columns_.header.text(column))) {
        with_lag[lag_field] = column;
      }
    }
    if (count == 0) return;
    if (count > unused.size()) unused.push_back(fmt::format("and {} more", count - unused.size()));
    const bool lagless = is_open(lag_field) && options_.machines.empty();
    std::string advice;
    if (const Places with_setups = with_likely_setups(survey_, options_, places_);
        with_setups != places_ && options_.machines.empty() && !options_.lag_machine) {
      advice = fmt::format("; for setups, use {}", flag(with_setups));
    } else if (options_.columns.empty() && options_.machines.empty() && !options_.lag_machine) {
      advice = with_lag == places_ ? fmt::format("; this reading is {}", flag(places_))
                                   : fmt::format("; for lags, use {}", flag(with_lag));
    }
    if (with_quantity != places_ && is_open(quantity_field))
      advice +=
          "; if the times are per piece, add " + quantity_flag(survey_, options_, with_quantity);
    advice += book_advice(survey_, options_, places_);
    warn(fmt::format("{}{} not used{}: {}{}", columns_.noun, count > 1 ? "s are" : " is",
                     lagless
                         ? fmt::format(", and without a {} named lag all lags are 0", columns_.noun)
                         : "",
                     fmt::join(unused, ", "), advice),
         first);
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
