#include "results/schedule_columns.hpp"

#include <algorithm>

#include "io/text.hpp"
#include "model/book.hpp"
#include "results/figures.hpp"

namespace flowlag {

std::string heading_of(const KeptColumn& column) {
  const auto clashes = [&](const char* name) {
    return tokens_of(column.heading) == tokens_of(name);
  };
  const bool taken =
      std::ranges::any_of(plan_times, clashes) ||
      std::ranges::any_of(std::array{"job", "weight", "release", "due", "deadline", "lateness"},
                          clashes);
  return taken || is_fact(column.heading) ? column.heading + (taken ? " (kept)" : " kept")
                                          : column.heading;
}

bool is_plain_number(std::string_view text) {
  const std::optional<Decimal> number = text.size() < 12 ? parse_decimal(text) : std::nullopt;
  return number && to_text(*number) == text;
}

Run setup_run(const Input& input, const Book& book, const ScheduledJob& entry,
              std::size_t machine) {
  const Job& job = input.instance.jobs()[entry.job];
  const Calendar& hours = machine == 0 ? book.hours1() : book.hours2();
  const Time length = machine == 0 ? job.setup1 : job.setup2;
  const Time start = machine == 0 ? entry.start1 : entry.start2;
  const auto begun = input.setup_starts.find(entry.job);
  if (begun == input.setup_starts.end()) return hours.latest(length, start);
  const Time from = begun->second.at(machine);
  return {from, std::min(start, hours.earliest(length, from).end)};
}

std::vector<ScheduleColumn> schedule_columns(const Input& input) {
  using Entry = const ScheduledJob&;
  const std::vector<Job>& jobs = input.instance.jobs();
  std::vector<ScheduleColumn> columns;
  const auto moment = [&](const char* name, auto value,
                          ScheduleColumn::Kind kind = ScheduleColumn::moment) {
    columns.push_back({name, input.scale, kind, std::move(value)});
  };
  moment(plan_times[0], &ScheduledJob::start1);
  moment(plan_times[1], &ScheduledJob::end1);
  moment(plan_times[2], &ScheduledJob::start2);
  moment(plan_times[3], &ScheduledJob::end2);
  if (input.instance.has_setups()) {
    const Book book(input.instance.rules());
    for (const std::size_t machine : {0, 1})
      moment(plan_times.at(4 + machine), [&input, book, machine](Entry at) {
        return setup_run(input, book, at, machine).start;
      });
  }
  const BookParts parts = book_parts(input);
  if (parts.weights)
    columns.push_back({"weight", input.weight_scale, ScheduleColumn::number,
                       [&jobs](Entry at) { return jobs[at.job].weight; }});
  if (parts.releases) moment("release", [&jobs](Entry at) { return jobs[at.job].release; });
  if (parts.due_dates)
    moment("due", [&jobs](Entry at) { return jobs[at.job].due; }, ScheduleColumn::limit);
  if (parts.deadlines)
    moment("deadline", [&jobs](Entry at) { return jobs[at.job].deadline; }, ScheduleColumn::limit);
  if (parts.due_dates) {
    columns.push_back({"lateness", input.scale, ScheduleColumn::number, [&jobs](Entry at) {
                         const std::optional<Time> due = jobs[at.job].due;
                         return due ? std::optional(at.end2 - *due) : std::nullopt;
                       }});
  }
  return columns;
}

}  // namespace flowlag
