#include "io/instance_csv.hpp"

#include <algorithm>
#include <functional>
#include <unordered_set>

#include <fmt/format.h>

#include "io/escape.hpp"
#include "io/jobs/date_order.hpp"
#include "io/jobs/dates.hpp"
#include "io/text.hpp"
#include "io/time_unit.hpp"

namespace flowlag {
namespace {

struct NativeColumn {
  std::string heading;
  std::function<std::string(const Job&)> cell;
};

class NativeColumns {
 public:
  explicit NativeColumns(const Input& input)
      : input_(input), jobs_(input.instance.jobs()), unit_(time_unit(input.unit)) {}

  std::vector<NativeColumn> all() && {
    columns_.push_back({"job", [](const Job& job) { return csv_field(job.name); }});
    add_times("p1", &Job::p1);
    add_times("lag", &Job::lag);
    if (input_.instance.lags() == LagKind::window) add_times("max_lag", &Job::max_lag);
    add_times("p2", &Job::p2);
    if (input_.instance.has_setups()) {
      add_times("setup1", &Job::setup1);
      add_times("setup2", &Job::setup2);
    }
    const Scale weights = input_.weight_scale;
    if (std::ranges::any_of(
            jobs_, [&](const Job& job) { return weights.value(job.weight) != decimal_one; }))
      columns_.push_back({"weight", [=](const Job& job) { return weights.text(job.weight); }});
    if (std::ranges::any_of(jobs_, [](const Job& job) { return job.release > 0; }))
      add_dates("release", &Job::release, false);
    add_dates("due", &Job::due, true);
    add_dates("deadline", &Job::deadline, true);
    if (!input_.instance.rules().before.empty()) add_after();
    return std::move(columns_);
  }

 private:
  using TimeOf = std::function<std::optional<Time>(const Job&)>;

  void add_times(std::string heading, const TimeOf& time_of) {
    if (input_.book && unit_ != nullptr) heading += fmt::format(" ({})", unit_->name);
    columns_.push_back({std::move(heading), [time_of, scale = input_.scale](const Job& job) {
                          const auto time = time_of(job);
                          return time ? scale.text(*time) : "";
                        }});
  }

  // As numbers unless the clock gives each of them exactly. A day ends at 24:00.
  void add_dates(const std::string& heading, const TimeOf& time_of, bool ends) {
    using namespace std::chrono_literals;
    if (std::ranges::none_of(jobs_, [&](const Job& job) { return time_of(job).has_value(); }))
      return;
    if (input_.asked.clock.empty() || unit_ == nullptr) return add_times(heading, time_of);
    const Timeline timeline = input_.timeline();
    const auto text_of = [timeline, ends,
                          scale = input_.scale](Time time) -> std::optional<std::string> {
      const UnixTime exact = timeline.unix_time(scale.value(time));
      const Moment moment = timeline.zone().shown_at(exact);
      const bool usual = !is_long_past(date_at(moment), timeline.clock().value_or(moment)) &&
                         moment < std::chrono::sys_days(last_year / 1 / 1);
      if (!usual || exact % 1s != 0s ||
          timeline.length(exact - timeline.zero()) != scale.value(time))
        return std::nullopt;
      if (ends && moment.time_since_epoch() % 24h == 0h) return date_text(moment - 24h) + " 24:00";
      return timeline.text(exact, moment.time_since_epoch());
    };
    if (!std::ranges::all_of(
            jobs_, [&](const Job& job) { return text_of(time_of(job).value_or(0)).has_value(); }))
      return add_times(heading, time_of);
    columns_.push_back({heading, [=](const Job& job) {
                          const auto time = time_of(job);
                          return time ? text_of(*time).value_or("") : "";
                        }});
  }

  // A cell that is a job's name stands for that job, so a list must not look like one.
  void add_after() {
    std::unordered_set<std::string_view> names;
    for (const Job& job : jobs_) names.insert(job.name);
    std::vector<Sequence> earlier(jobs_.size());
    for (const Precedence& pair : input_.instance.rules().before)
      earlier[pair.later].push_back(pair.earlier);
    const auto cell = [&jobs = jobs_, names = std::move(names),
                       earlier = std::move(earlier)](const Job& job) {
      const Sequence& list = earlier[&job - jobs.data()];
      if (list.size() == 1) return csv_field(jobs[list[0]].name);
      std::string text;
      for (const JobId other : list) {
        const std::string& name = jobs[other].name;
        const bool plain = name.find_first_of(";\"\n") == std::string::npos && trim(name) == name;
        text += (text.empty() ? "" : ";") + (plain ? name : csv_quoted(name));
      }
      while (names.contains(text)) text += ';';
      return csv_field(text);
    };
    columns_.push_back({"after", cell});
  }

  const Input& input_;
  const std::vector<Job>& jobs_;
  const TimeUnit* unit_;
  std::vector<NativeColumn> columns_;
};

}  // namespace

std::string instance_csv(const Input& input) {
  const std::vector<NativeColumn> columns = NativeColumns(input).all();
  std::string text;
  for (const NativeColumn& column : columns) text += column.heading + ',';
  text.back() = '\n';
  for (const Job& job : input.instance.jobs()) {
    for (const NativeColumn& column : columns) text += column.cell(job) + ',';
    text.back() = '\n';
  }
  return text;
}

}  // namespace flowlag
