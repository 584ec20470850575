#include "io/jobs/book_columns.hpp"

#include <algorithm>
#include <climits>
#include <set>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/errors.hpp"
#include "io/jobs/chosen_columns.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

constexpr std::size_t longest_book_heading = 80;

// Without spaces, the surest first. "Date" or "time" may follow each, so one that ends in either
// means something else without it, or with the other: a delivery time is a duration.
constexpr std::array<std::pair<Field, std::string_view>, 5> book_names{{
    {weight_field,
     "weight weights wj weighting weightfactor priorityweight tardinessweight gewicht gewichtung "
     "poids pondération peso ponderación вес 权重 重み"},
    {release_field,
     "release releases released rj earlieststart notbefore startnoearlierthan arrival available "
     "availablefrom availability readytime materialdate materialavailable materialready "
     "materialarrival freigabe freigabedatum freigabetermin frühesterstart verfügbarab "
     "datededisponibilité disponibilité fechadeliberación fechadedisponibilidad датапоступления "
     "释放时间 到达时间"},
    {due_field,
     "due dj dueby dueon dueat deliverydate promised promisedate promiseddelivery requireddate "
     "requiredby requesteddate requesteddelivery needdate needby neededby shipdate shipby "
     "targetdate termin liefertermin lieferdatum fällig fälligkeit fälligkeitsdatum échéance "
     "datedelivraison fechadeentrega vencimiento scadenza срок сроксдачи 交期 交货期 納期"},
    {deadline_field,
     "deadline deadlines harddeadline latestend latestfinish finishnolaterthan mustfinishby frist "
     "spätestesende datelimite fechalímite крайнийсрок дедлайн 截止时间 截止日期"},
    {after_field,
     "after predecessor predecessors pred preds dependson follows mustfollow comesafter afterjob "
     "afterorder precededby vorgänger prédécesseur prédécesseurs predecesor predecesores "
     "predecesoras предшественник предшественники 紧前工序"},
}};

std::string_view without_number(std::string_view heading) {
  return heading.substr(0, heading.find_last_not_of("0123456789 ") + 1);
}

bool are_of_one_list(const Row& header, std::size_t first, std::size_t second) {
  return header.text(first) != header.text(second) && !without_number(header.text(first)).empty() &&
         without_number(header.text(first)) == without_number(header.text(second));
}

bool has_digits(const Survey& survey, std::size_t column) {
  return std::ranges::any_of(survey.columns().rows, [&](const Row& row) {
    return std::ranges::any_of(row.text(column), is_digit);
  });
}

// From the lowest number down to a weight of 1 for the highest. None for words, or many numbers.
Flags likely_weights(const Survey& survey, std::size_t column) {
  constexpr std::size_t most_priorities = 20;
  std::set<Decimal> priorities;
  bool gaps = false;
  for (const Row& row : survey.columns().rows) {
    const auto priority = parse_decimal(row.text(column));
    if (priority && priorities.size() <= most_priorities) priorities.insert(*priority);
    gaps = gaps || row.text(column).empty();
  }
  if (priorities.empty() || priorities.size() > most_priorities) return {};
  std::vector<std::string> pairs;
  pairs.reserve(priorities.size() + 1);
  for (std::size_t weight = priorities.size(); const Decimal priority : priorities)
    pairs.push_back(fmt::format("{}={}", to_text(priority), weight--));
  if (gaps) pairs.emplace_back("=1");
  return {{"weights", fmt::to_string(fmt::join(pairs, ","))}};
}

// The unused columns with the surest heading for the field.
std::vector<std::size_t> headed_for(Field field, const Survey& survey, const ReadOptions& options,
                                    const Places& places) {
  std::vector<std::size_t> best;
  if (places[field] || is_switched_off(survey, options, field)) return best;
  int least_doubt = INT_MAX;
  for (const std::size_t column : survey.present()) {
    if (column > most_headings) break;
    const auto heading = book_heading(survey.columns().header.text(column));
    if (!heading || heading->field != field || heading->doubt > least_doubt ||
        is_used(places, column))
      continue;
    // "Available" may as well say yes or no.
    const bool wordy = field != after_field && heading->doubt > 0 && !survey.has_numbers(column) &&
                       !has_digits(survey, column);
    if ((survey.is_empty(column) || wordy) && !options.as_first_release() &&
        options.book.weights.empty())
      continue;
    if (heading->doubt < least_doubt) best.clear();
    least_doubt = heading->doubt;
    best.push_back(column);
  }
  return best;
}

}  // namespace

std::optional<BookHeading> book_heading(std::string_view text) {
  if (text.size() > longest_book_heading) return std::nullopt;
  const std::size_t bracket = std::min(text.size(), text.find_first_of("(["));
  std::vector<std::string> words = tokens_of(text.substr(0, bracket));
  const bool numbered = words.size() > 1 && is_digit(words.back()[0]);
  if (words.size() > 1 && (numbered || time_unit_spelt(words.back()) != nullptr)) words.pop_back();
  if (words.size() > 1 && find_word("job order", words[0])) words.erase(words.begin());
  const std::string name = fmt::to_string(fmt::join(words, ""));
  for (const auto& [field, names] : book_names) {
    // The weight of a part in kg is none in the objective.
    if ((numbered && field != after_field) ||
        (field == weight_field && has_word_of("kg g t lb lbs oz ton tons tonnes кг", text)))
      continue;
    for (const std::string_view ending : {"", "date", "dates", "time", "times", "datetime", "in"}) {
      if (!name.ends_with(ending) || (!ending.empty() && !is_date_field(field))) continue;
      if (const auto place = find_word(names, name.substr(0, name.size() - ending.size())))
        return BookHeading{field, std::min(*place, 1)};
    }
  }
  return std::nullopt;
}

bool heads_priorities(std::string_view text) {
  return has_word_of(
      "priority priorities prio priorität priorité prioridad priorità rank urgency dringlichkeit "
      "приоритет 优先级",
      text);
}

bool is_asked_for(Field field, const ReadOptions& options) {
  return !options.as_first_release() || !options.book.objective.empty() ||
         (field == weight_field && !options.book.weights.empty());
}

std::vector<std::size_t> place_book(const Survey& survey, const ReadOptions& options,
                                    Places& places) {
  const Row& header = survey.columns().header;
  for (const Field field : book_fields) {
    if (!is_asked_for(field, options)) continue;
    const std::vector<std::size_t> found = headed_for(field, survey, options, places);
    if (found.empty()) continue;
    if (found.size() > 1 && !(field == after_field && are_of_one_list(header, found[0], found[1])))
      survey.ask_which(field, found[0], found[1]);
    places[field] = found[0];
  }
  const auto weights = places[weight_field];
  if (!weights && !options.book.weights.empty()) {
    throw InputError(
        survey.line(),
        "`--weights` maps the values of a column; name it, as in `--columns weight=Priority`");
  }
  if (weights && options.book.weights.empty() && heads_priorities(header.text(*weights))) {
    options.ask(survey.line(),
                fmt::format("in {}, 1 may be the most urgent or the least; give each priority its "
                            "weight, as in `--weights 1=10,2=3,3=1`",
                            survey.name(*weights)),
                likely_weights(survey, *weights));
  }
  std::vector<std::size_t> further;
  for (const std::size_t column : survey.present()) {
    if (places[after_field] && !is_used(places, column) &&
        are_of_one_list(header, *places[after_field], column))
      further.push_back(column);
  }
  return further;
}

}  // namespace flowlag
