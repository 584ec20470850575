#include "io/contents.hpp"

#include <algorithm>
#include <utility>

namespace flowlag {
namespace {

// Those of `input`, with the others' for the shop. Their closures may need their order of dates.
ReadOptions with_shop_of(ReadOptions others, ReadOptions input) {
  for (const OptionRow& option : read_options()) {
    if (!option.has(OptionRow::of_shop)) continue;
    std::visit([&]<typename Value>(Value* own) { *own = *std::get<Value*>(option.slot(others)); },
               option.slot(input));
  }
  if (input.dates.empty()) input.dates = others.dates;
  input.departed = others.departed;
  input.now = others.now;
  return input;
}

bool is_same_shop(const ReadOptions& one, const ReadOptions& other) {
  return std::ranges::all_of(read_options(), [&](const OptionRow& option) {
    return !option.has(OptionRow::of_shop) || option.texts(one) == option.texts(other);
  });
}

Contents contents_of(const Input& input) {
  return {decimal_book(input).jobs,
          precedences_by_name(input.instance),
          input.instance.lags(),
          input.unit,
          input.converted,
          input.book,
          input.machines,
          input.kept,
          input.facts};
}

}  // namespace

Chains precedences_by_name(const Instance& instance) {
  const std::vector<Job>& jobs = instance.jobs();
  Chains pairs;
  for (const auto& [earlier, later] : instance.rules().before)
    pairs.push_back({jobs[earlier].name, jobs[later].name});
  return pairs;
}

Input input_from(Contents contents, const ReadOptions& options, const BookTexts& cells) {
  ReadOptions own = options;
  own.lags = options.lags.value_or(contents.lags);
  own.book.before.insert(own.book.before.end(), contents.before.begin(), contents.before.end());
  const TimeUnit* const unit = time_unit(contents.unit.empty() ? options.unit : contents.unit);
  const bool other_unit = !options.unit.empty() && time_unit(options.unit) != unit;
  Input input =
      input_of(std::move(contents.jobs), cells, own, {unit, contents.converted || other_unit});
  input.asked.lags = options.lags;
  input.asked.book.before = options.book.before;
  input.book = input.book || contents.book;
  input.objective_by_default = input.book && options.book.objective.empty();
  input.machines = std::move(contents.machines);
  input.kept = std::move(contents.kept);
  input.facts = std::move(contents.facts);
  return input;
}

ReadOptions given_for(const Input& input) {
  ReadOptions given = input.asked;
  if (input.objective_by_default) given.book.objective.clear();
  return given;
}

Input without_replanning(Input input) {
  input.asked.now.clear();
  input.asked.replanning = false;
  input.facts.clear();
  input.setup_starts.clear();
  input.adopted.clear();
  input.warnings.clear();
  return input;
}

Input with_options(const Input& input, const ReadOptions& options) {
  if (is_same_shop(options, input.asked) || is_same_shop(options, given_for(input))) {
    Input same = input;
    same.asked.now = options.now;
    return same;
  }
  Input other = input_from(contents_of(input), with_shop_of(options, input.asked));
  std::erase_if(other.warnings, [&](const std::string& text) {
    return std::ranges::count(input.warnings, text) > 0;
  });
  other.warnings.insert(other.warnings.begin(), input.warnings.begin(), input.warnings.end());
  other.left_out = input.left_out;
  other.facts_missing = input.facts_missing;
  return other;
}

}  // namespace flowlag
