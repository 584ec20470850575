#include "io/results/schedule_columns.hpp"

#include <algorithm>

#include "io/results/figures.hpp"
#include "io/text.hpp"
#include "model/book.hpp"

namespace flowlag {

std::string heading_of(const KeptColumn& column) {
  const auto clashes = [&](const char* name) {
    return tokens_of(column.heading) == tokens_of(name);
  };
  const bool taken =
      std::ranges::any_of(plan_times, clashes) ||
      std::ranges::any_of(std::array{"job", "weight", "release", "due", "deadline", "lateness"},
                          clashes);
  return taken ? column.heading + " (kept)" : column.heading;
}

bool is_plain_number(std::string_view text) {
  const std::optional<Decimal> number = text.size() < 12 ? parse_decimal(text) : std::nullopt;
  return number && to_text(*number) == text;
}

std::vector<ScheduleColumn> schedule_columns(const Input& input) {
  using Entry = const ScheduledJob&;
  const std::vector<Job>& jobs = input.instance.jobs();
  std::vector<ScheduleColumn> columns;
  const auto moment = [&](const char* name, auto value) {
    columns.push_back({name, input.scale, true, std::move(value)});
  };
  moment(plan_times[0], &ScheduledJob::start1);
  moment(plan_times[1], &ScheduledJob::end1);
  moment(plan_times[2], &ScheduledJob::start2);
  moment(plan_times[3], &ScheduledJob::end2);
  if (input.instance.has_setups()) {
    const Book book(input.instance.rules());
    moment(plan_times[4], [&jobs, hours = book.hours1()](Entry at) {
      return hours.latest(jobs[at.job].setup1, at.start1).start;
    });
    moment(plan_times[5], [&jobs, hours = book.hours2()](Entry at) {
      return hours.latest(jobs[at.job].setup2, at.start2).start;
    });
  }
  const BookParts parts = book_parts(input);
  if (parts.weights)
    columns.push_back(
        {"weight", input.weight_scale, false, [&jobs](Entry at) { return jobs[at.job].weight; }});
  if (parts.releases) moment("release", [&jobs](Entry at) { return jobs[at.job].release; });
  if (parts.due_dates) moment("due", [&jobs](Entry at) { return jobs[at.job].due; });
  if (parts.deadlines) moment("deadline", [&jobs](Entry at) { return jobs[at.job].deadline; });
  if (parts.due_dates) {
    columns.push_back({"lateness", input.scale, false, [&jobs](Entry at) {
                         const std::optional<Time> due = jobs[at.job].due;
                         return due ? std::optional(at.end2 - *due) : std::nullopt;
                       }});
  }
  return columns;
}

}  // namespace flowlag
