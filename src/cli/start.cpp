#include "cli/start.hpp"

#include <fmt/format.h>

#include "cli/console.hpp"
#include "io/errors.hpp"
#include "io/results/plan.hpp"
#include "io/results/sequence_text.hpp"

namespace flowlag::cli {

Sequence start_of(const Source& source, const SolveArguments& arguments, const Instance& instance) {
  const std::string start = arguments.start.value_or("");
  return naming_file("--start", [&] {
    Plan plan = read_plan(start, instance, {arguments.clock, source.reading.decimal});
    sort_by_time(plan);
    if (!plan.unread.empty())
      plan.warnings.push_back(plan.unread + "; so the order is that of the rows");
    for (const std::string& warning : plan.warnings)
      complain("warning", fmt::format("{}: {}", start, warning));
    const auto sequence = [&] { return sequence_of(instance, names_in(plan)); };
    return names_a_file(start) ? naming_file(start, sequence) : sequence();
  });
}

}  // namespace flowlag::cli
