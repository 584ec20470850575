#include "study/comparison.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "io/errors.hpp"
#include "io/text.hpp"
#include "model/validation.hpp"
#include "results/sequence_text.hpp"

namespace flowlag {
namespace {

std::optional<Decimal> value_of(const RunTable& table, const RunRow& row, const Input& input,
                                Solution& best, Notes& notes) {
  const Scale scale = input.objective_scale();
  const std::optional<Decimal> given = table.number(row.objective, scale);
  if (row.sequence.empty() && !given) {
    throw InputError(
        fmt::format("there is no sequence, and {} is not a number", in_quotes(row.objective)));
  }
  if (row.sequence.empty()) return given;
  const Solution plan = evaluate(input.instance, sequence_of(input.instance, row.sequence));
  if (const std::vector<JobFault> broken = broken_rules(input.instance, plan); !broken.empty()) {
    notes.warnings.push_back(table.at(
        row.line, fmt::format("job {}: {}, so the sequence does not count as a plan",
                              input.instance.jobs()[broken[0].job].name, broken[0].cause)));
    return std::nullopt;
  }
  const Decimal price = scale.value(plan.objective);
  if (given && *given != price) {
    notes.warnings.push_back(table.at(
        row.line,
        fmt::format("the objective is given as {}, but the sequence costs {}, which is used",
                    row.objective, to_text(price))));
  }
  if (best.sequence.empty() || plan.objective < best.objective) best = plan;
  return price;
}

// A time has no separators of thousands.
std::optional<double> seconds_of(const RunTable& table, const RunRow& row, Notes& notes) {
  std::string text = row.seconds;
  std::ranges::replace(text, ',', '.');
  if (const auto value = parse_decimal(text); value && *value >= 0)
    return static_cast<double>(*value) / static_cast<double>(decimal_one);
  if (!text.empty()) {
    notes.warnings.push_back(table.at(
        row.line,
        fmt::format("{} is no number of seconds, and is left out", in_quotes(row.seconds))));
  }
  return std::nullopt;
}

}  // namespace

std::vector<MethodRun> Comparison::runs(const Item& item, const Input& input, Solution& best,
                                        Notes& notes) const {
  std::vector<MethodRun> result;
  for (const RunRow& row : table.rows_of(item)) {
    try {
      if (const std::optional<Decimal> value = value_of(table, row, input, best, notes))
        result.push_back({*value, row.seed, seconds_of(table, row, notes)});
    } catch (const std::invalid_argument& error) {
      notes.errors.push_back(table.at(row.line, error.what()));
    }
  }
  return result;
}

}  // namespace flowlag
