#include "cli/start.hpp"

#include <fmt/format.h>

#include "cli/console.hpp"
#include "io/errors.hpp"
#include "io/results/figures.hpp"
#include "io/results/plan.hpp"
#include "io/results/sequence_text.hpp"
#include "io/text.hpp"
#include "replan/orders.hpp"

namespace flowlag::cli {
namespace {

std::vector<std::string> names_given(const std::string& argument, const Instance& instance,
                                     const ReadOptions& options) {
  Plan plan = read_plan(argument, options);
  restore_names(plan, instance);
  if (plan.unread.empty()) plan.unread = plan.gap;
  sort_by_time(plan);
  if (!plan.unread.empty())
    plan.warnings.push_back(plan.unread + "; so the order is that of the rows");
  for (const std::string& warning : plan.warnings)
    complain("warning", fmt::format("{}: {}", argument, warning));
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

void warn_of_broken_rules(const Instance& instance, const Sequence& start) {
  const std::vector<std::string> broken = broken_rules_text(instance, evaluate(instance, start));
  if (broken.empty()) return;
  complain("warning",
           fmt::format("--start: {}{}; so that order is only a hint, and the result may cost more",
                       broken[0],
                       broken.size() > 1 ? fmt::format(" (and {} more)", broken.size() - 1) : ""));
}

}  // namespace

Sequence start_of(const Source& source, const SolveArguments& arguments, const Instance& instance) {
  const std::string start = arguments.start.value_or("");
  const Options& options = arguments.options;
  return naming_file("--start", [&] {
    const auto names = names_given(start, instance, source.reading);
    const auto sequence = [&] {
      std::string warning;
      Sequence order = start_from(instance, names, options, warning);
      if (!warning.empty()) complain("warning", "--start: " + warning);
      require_places(instance, order, "--first", options.first, 0);
      require_places(instance, order, "--last", options.last, order.size() - options.last.size());
      warn_of_broken_rules(instance, order);
      return order;
    };
    return names_a_file(start) ? naming_file(start, sequence) : sequence();
  });
}

std::pair<Sequence, Sequence> fixed_of(const Source& source, const FixedArguments& fixed,
                                       const Instance& instance) {
  const auto names = [&](const std::string& flag, const std::optional<std::string>& argument) {
    if (!argument) return std::vector<std::string>();
    return naming_file(flag, [&] { return names_given(*argument, instance, source.reading); });
  };
  const auto first = names("--first", fixed.first);
  return fixed_jobs(instance, first, names("--last", fixed.last), "--");
}

}  // namespace flowlag::cli
