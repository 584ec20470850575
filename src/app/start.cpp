#include "app/start.hpp"

#include <tuple>

#include <fmt/format.h>

#include "io/errors.hpp"
#include "io/text.hpp"
#include "replan/orders.hpp"
#include "results/figures.hpp"
#include "results/plan.hpp"
#include "results/sequence_text.hpp"

namespace flowlag {
namespace {

std::vector<std::string> names_given(const GivenPlan& given, const Instance& instance,
                                     const ReadOptions& options, Warnings& warnings) {
  Plan plan = read_plan(given, options);
  restore_names(plan, instance);
  if (plan.unread.empty()) plan.unread = plan.gap;
  sort_by_time(plan);
  if (!plan.unread.empty())
    plan.warnings.push_back(plan.unread + "; so the order is that of the rows");
  for (const std::string& warning : plan.warnings)
    warnings.push_back(fmt::format("{}: {}", plan.name, warning));
  return names_in(plan);
}

void require_places(const Instance& instance, const Sequence& start, std::string_view flag,
                    const Sequence& fixed, std::size_t position) {
  for (const JobId job : fixed) {
    const JobId found = start[position++];
    if (found == job) continue;
    throw InputError(fmt::format("it has job {} at position {}, where {} puts {}",
                                 in_quotes(instance.jobs()[found].name), position, flag,
                                 in_quotes(instance.jobs()[job].name)));
  }
}

void warn_of_broken_rules(const Instance& instance, const Sequence& start, Warnings& warnings) {
  const std::vector<std::string> broken = broken_rules_text(instance, evaluate(instance, start));
  if (broken.empty()) return;
  warnings.push_back(fmt::format(
      "`--start`: {}{}; so that order is only a hint, and the result may cost more", broken[0],
      broken.size() > 1 ? fmt::format(" (and {} more)", broken.size() - 1) : ""));
}

Sequence start_of(const Instance& instance, const std::vector<std::string>& names,
                  const Options& options, Warnings& warnings) {
  std::string warning;
  Sequence order = start_from(instance, names, options, warning);
  if (!warning.empty()) warnings.push_back("`--start`: " + warning);
  require_places(instance, order, "`--first`", options.first, 0);
  require_places(instance, order, "`--last`", options.last, order.size() - options.last.size());
  warn_of_broken_rules(instance, order, warnings);
  return order;
}

}  // namespace

Options options_for(const Instance& instance, const Request& request, Warnings& warnings) {
  Options options = request.solving;
  const auto names = [&](const std::string& flag, const std::optional<GivenPlan>& given) {
    if (!given) return std::vector<std::string>();
    return naming_file(flag,
                       [&] { return names_given(*given, instance, request.reading, warnings); });
  };
  const auto first = names("`--first`", request.first);
  const auto last = names("`--last`", request.last);
  std::tie(options.first, options.last) = fixed_jobs(instance, first, last, true);
  if (!request.start) return options;
  const auto start = names("`--start`", request.start);
  const std::string& text = request.start->text;
  options.start = naming_file(names_a_file(text) ? "`--start`: " + text : "`--start`",
                              [&] { return start_of(instance, start, options, warnings); });
  return options;
}

}  // namespace flowlag
