#include "io/jobs/unused.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/jobs/book_columns.hpp"
#include "io/jobs/chosen_columns.hpp"
#include "io/jobs/extras.hpp"
#include "io/jobs/facts.hpp"
#include "io/jobs/labels.hpp"
#include "io/jobs/times.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

constexpr std::size_t most_named = 20;

// Why a column may matter.
struct Concern {
  std::string_view holds;
  Field field;          // that it could be, or job_field for none
  bool likely = false;  // more so than that it plays no part
};

class UnusedColumns {
 public:
  UnusedColumns(const Survey& survey, const Fields& fields, const ReadOptions& options)
      : survey_(survey),
        options_(options),
        places_(fields.places),
        kept_(extra_columns(survey, places_, options)) {
    for (const std::size_t column : survey.present()) {
      const bool index = survey.is_label(column) && survey.is_unnamed(column);
      if (!is_used(places_, column) && !index &&
          std::ranges::count(fields.further_after, column) == 0 &&
          !(unused_.size() < most_named && is_row_count(survey, column)))
        unused_.push_back(column);
    }
  }

  std::vector<std::string> run(Warnings& warnings) {
    std::vector<std::string> left_out;
    std::vector<std::string> noted;
    for (const std::size_t column : survey_.ignored()) {
      if (left_out.size() < most_named && !is_used(places_, column) && concern_of(column))
        left_out.push_back(survey_.name(column));
    }
    const bool all = std::ranges::count(options_.ignore, "all") > 0;
    for (const std::size_t column : unused_) {
      const std::optional<Concern> concern = concern_of(column);
      const bool named =
          all || std::ranges::count(kept_, column) > 0 || (concern && is_settled(column, *concern));
      if (concern && left_out.size() < most_named) left_out.push_back(survey_.name(column));
      if (concern && !named && !options_.as_first_release()) {
        ask(column, *concern);
      } else if (!named && !(survey_.is_empty(column) &&
                             book_heading(survey_.columns().header.text(column)))) {
        noted.push_back(survey_.name(column));
      }
    }
    if (!questions_.empty()) throw InputError(questions_, answer_);
    note(std::move(noted), warnings);
    return left_out;
  }

 private:
  [[nodiscard]] bool is_open(Field field) const {
    return !places_[field] && !is_switched_off(survey_, options_, field);
  }

  [[nodiscard]] bool lies_between_machines(std::size_t column) const {
    const auto [first, last] =
        std::minmax({places_[p1_field].value_or(0), places_[p2_field].value_or(0)});
    return first < column && column < last;
  }

  [[nodiscard]] bool holds_durations(std::size_t column) const {
    const Measure measure = survey_.measure(column);
    if (measure.unit != nullptr || measure.last_part != nullptr ||
        measure.doubt > Measure::Doubt::remark)
      return true;
    const auto row = std::ranges::find_if(
        survey_.columns().rows, [&](const Row& each) { return each.at(column).is_number(); });
    const auto number = number_in(row->at(column), '.');
    return number && (number->unit != nullptr || number->colons > 0);
  }

  [[nodiscard]] Concern of_dates(std::string_view text) const {
    if (is_open(release_field) &&
        has_word_of("material materials available arrives arrival earliest ready stock", text))
      return {"dates", release_field, true};
    if (is_open(due_field) &&
        has_word_of("due delivery deliver promised promise wanted required requested ship shipping",
                    text))
      return {"dates", due_field, true};
    return {"dates", is_open(due_field) ? due_field : release_field};
  }

  [[nodiscard]] std::optional<Concern> concern_of(std::size_t column) const {
    if (survey_.is_empty(column)) return std::nullopt;
    const std::string_view text = survey_.columns().header.text(column);
    const Heading& heading = survey_.heading(column);
    if (is_fact(text)) return Concern{"what has happened, which only `--replan` reads", job_field};
    const auto book = book_heading(text);
    const bool numbers = survey_.has_numbers(column);
    if (book && (numbers || book->field == after_field || survey_.has_dates(column)))
      return Concern{"what an order book has", book->field};
    if (survey_.has_dates(column)) return of_dates(text);
    if (!numbers || heading.counts_pieces) return std::nullopt;
    if (heading.setup) {
      const Field field =
          is_open(setup1_field) && !text.ends_with('2') ? setup1_field : setup2_field;
      return Concern{"setups", field, heading.is_setup() && is_open(field)};
    }
    if (heading.field == lag_field || heading.field == max_lag_field)
      return Concern{"lags", *heading.field};
    const bool between = !places_[lag_field] && lies_between_machines(column);
    // A matrix calls a section without a caption by its line.
    if (!places_[lag_field] && !survey_.columns().machines.empty() && text.starts_with("line "))
      return Concern{"a number for each job", lag_field, is_open(lag_field)};
    const bool plain = heading.topic != Heading::Topic::foreign && !heads_priorities(text);
    if (holds_durations(column))
      return Concern{"times", lag_field, between && plain && is_open(lag_field)};
    if (between && plain && !survey_.is_text(column))
      return Concern{"numbers between the machines", lag_field, is_open(lag_field)};
    return std::nullopt;
  }

  // By --columns FIELD=none, or by the choice of two machines among more.
  [[nodiscard]] bool is_settled(std::size_t column, const Concern& concern) const {
    const Heading& heading = survey_.heading(column);
    const bool headed =
        concern.holds != "dates" && concern.holds != "times" && concern.field != job_field;
    if (headed && is_switched_off(survey_, options_, concern.field)) return true;
    const std::vector<std::size_t>& machines = survey_.columns().machines;
    const bool machine = !heading.family.empty() || std::ranges::count(machines, column) > 0;
    const bool of_machine = heading.is_setup() && !heading.setup.value_or(SetupOf{}).name.empty();
    if (machine && options_.columns.contains("p1") && options_.columns.contains("p2")) return true;
    return !options_.machines.empty() &&
           (machine || of_machine || (concern.field == lag_field && !heading.field));
  }

  void ask(std::size_t column, const Concern& concern) {
    const Flags use = survey_.flags(concern.field, column);
    const Flags ignore = survey_.ignoring(column);
    const Columns& columns = survey_.columns();
    if (questions_.size() < most_named) {
      questions_.push_back(InputError::at_line(
          columns.line_of ? columns.line_of(0, column) : survey_.line(),
          fmt::format(
              "{} holds {}, and is not used; {}leave it out with {}", survey_.name(column),
              concern.holds,
              concern.field == job_field ? "" : fmt::format("name it, as in {}, or ", mention(use)),
              mention(ignore))));
    }
    if (answer_.size() > 10 * most_named) answer_ = {{"ignore", "all"}};
    if (concern.likely) places_[concern.field] = column;
    std::ranges::copy(concern.likely ? use : ignore, std::back_inserter(answer_));
  }

  void note(std::vector<std::string> names, Warnings& warnings) const {
    const std::size_t count = names.size();
    if (count == 0) return;
    names.resize(std::min(count, most_named));
    if (count > most_named) names.push_back(fmt::format("and {} more", count - most_named));
    std::string advice;
    for (const std::size_t column :
         std::span(unused_).first(std::min(unused_.size(), most_named))) {
      if (survey_.heading(column).counts_pieces && is_open(quantity_field))
        advice +=
            "; if the times are per piece, add " + mention(survey_.flags(quantity_field, column));
      if (heads_priorities(survey_.columns().header.text(column)) && is_open(weight_field))
        advice += fmt::format(
            "; for priorities, add {} and a weight for each, as in `--weights 1=10,2=3,3=1`",
            mention(survey_.flags(weight_field, column)));
    }
    const char* const noun = survey_.columns().noun;
    const bool lagless = is_open(lag_field) && options_.machines.empty();
    warnings.push_back(InputError::at_line(
        survey_.line(),
        fmt::format("{}{} not used{}: {}{}", noun, count > 1 ? "s are" : " is",
                    lagless ? fmt::format(", and without a {} named lag all lags are 0", noun) : "",
                    fmt::join(names, ", "), advice)));
  }

  const Survey& survey_;
  const ReadOptions& options_;
  Places places_;  // with those that the answer adds
  std::vector<std::size_t> kept_;
  std::vector<std::size_t> unused_;
  std::vector<std::string> questions_;
  Flags answer_;
};

}  // namespace

bool is_row_count(const Survey& survey, std::size_t column) {
  return survey.is_unnamed(column) && !survey.columns().header.empty() &&
         count_from(labels_down(survey.columns().rows, column), 0);
}

std::vector<std::string> see_to_unused(const Survey& survey, const Fields& fields,
                                       const ReadOptions& options, Warnings& warnings) {
  return UnusedColumns(survey, fields, options).run(warnings);
}

}  // namespace flowlag
