#include "replan/started.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "io/text.hpp"

namespace flowlag {
namespace {

constexpr std::string_view setup_mark = "the setup of ";

struct Timed {
  std::array<Time, 2> setups{};  // their starts
  std::array<Run, 2> operations{};
};

class Finisher {
 public:
  Finisher(const Shop& shop, const Input& today)
      : shop_(shop),
        today_(today),
        instance_(today.instance),
        book_(instance_.rules()),
        timed_(shop.jobs.size()),
        free_{std::max(shop.now, instance_.ready().machine1),
              std::max(shop.now, instance_.ready().machine2)} {}

  Started run() && {
    for (const std::size_t machine : {0, 1}) take_begun(machine);
    const std::vector<std::size_t> order = order_on_machine1();
    // Machine 2 first takes the job that it is set up for.
    std::vector<std::size_t> waiting = order;
    std::erase_if(waiting, [&](std::size_t job) { return visit(job, 1).operation.has_value(); });
    std::ranges::stable_partition(
        waiting, [&](std::size_t job) { return job == set_up_[1] && visit(job, 0).operation; });
    for (const std::size_t job : waiting)
      visit(job, 0).operation ? finish_second(job) : finish_both(job);
    started_.past.now = shop_.now;
    started_.past.free = {free_[0], free_[1]};
    for (const std::size_t job : order) shop_.jobs[job].id >= 0 ? add(job) : add_cancelled(job);
    add_abandoned();
    find_breaches();
    return std::move(started_);
  }

 private:
  [[nodiscard]] const Visit& visit(std::size_t job, std::size_t machine) const {
    return shop_.jobs[job].visits.at(machine);
  }
  [[nodiscard]] const Calendar& hours(std::size_t machine) const {
    return machine == 0 ? book_.hours1() : book_.hours2();
  }

  void take_begun(std::size_t machine) {
    for (const std::size_t job : shop_.begun.at(machine)) {
      const Visit& own = visit(job, machine);
      const Work last = own.operation.value_or(own.setup.value_or(Work{}));
      timed_[job].setups.at(machine) = own.setup.value_or(last).start;
      timed_[job].operations.at(machine) = {last.start, last.end};
      free_.at(machine) = std::max(free_.at(machine), last.end);
      if (!own.operation) set_up_.at(machine) = job;
    }
  }

  // A job whose setup has begun comes next, unless it is cancelled or must wait for another.
  std::vector<std::size_t> order_on_machine1() {
    std::vector<std::size_t> order = shop_.begun[0];
    if (set_up_[0]) order.pop_back();
    const bool none_waits = std::ranges::all_of(
        order, [&](std::size_t job) { return visit(job, 1).operation.has_value(); });
    std::optional<std::size_t> next = set_up_[0];
    if (set_up_[1] && !visit(*set_up_[1], 0).operation && !next && none_waits) next = set_up_[1];
    if (next && !may_start(*next, order)) next.reset();
    if (next) order.push_back(*next);
    for (const std::size_t machine : {0, 1}) {
      std::optional<std::size_t>& job = set_up_.at(machine);
      if (!job || visit(*job, 0).operation || (job == next && (machine == 0 || none_waits)))
        continue;
      abandoned_.emplace_back(*job, machine);
      job.reset();
    }
    return order;
  }

  [[nodiscard]] bool may_start(std::size_t job, const std::vector<std::size_t>& started) const {
    const JobId id = shop_.jobs[job].id;
    return id >= 0 && std::ranges::all_of(instance_.rules().before, [&](Precedence pair) {
             return pair.later != id || std::ranges::any_of(started, [&](std::size_t other) {
                      return shop_.jobs[other].id == pair.earlier;
                    });
           });
  }

  void require_fit(std::size_t job, Time end) const {
    if (end >= unbounded)
      throw InputError(shop_.jobs[job].place +
                       "it has started, but no longer fits the working hours");
  }

  void finish_second(std::size_t job) {
    const Visit& own = visit(job, 1);
    Timed& timed = timed_[job];
    const Time setup = job == set_up_[1] ? 0 : own.setup_length;
    const Time set_up = hours(1).earliest(setup, free_[1]).end;
    require_fit(job, set_up);
    const Run run = timed.operations[1] = hours(1).earliest(
        own.length, std::max(set_up, timed.operations[0].end + shop_.jobs[job].lag));
    require_fit(job, run.end);
    if (job != set_up_[1]) timed.setups[1] = hours(1).latest(setup, run.start).start;
    free_[1] = run.end;
  }

  void finish_both(std::size_t job) {
    Order order = order_of(instance_.jobs()[shop_.jobs[job].id], instance_.lags());
    if (job == set_up_[0]) order.setup1 = 0;
    if (job == set_up_[1]) order.setup2 = 0;
    const ScheduledJob times = book_.place(order, {free_[0], free_[1]});
    require_fit(job, times.end2);
    Timed& timed = timed_[job];
    timed.operations = {Run{times.start1, times.end1}, Run{times.start2, times.end2}};
    if (job != set_up_[0]) timed.setups[0] = hours(0).latest(order.setup1, times.start1).start;
    if (job != set_up_[1]) timed.setups[1] = hours(1).latest(order.setup2, times.start2).start;
    free_ = {times.end1, times.end2};
  }

  [[nodiscard]] bool is_done(std::size_t job) const {
    const auto& last = visit(job, 1).operation;
    return last && !last->left && !visit(job, 0).operation.value_or(Work{}).left;
  }

  void count(std::size_t job) {
    ++(is_done(job) ? started_.past.done : started_.past.under_way);
    if (is_done(job)) started_.finished.push_back(shop_.jobs[job].name);
  }

  void add(std::size_t job) {
    const ShopJob& own = shop_.jobs[job];
    const auto& [first, second] = timed_[job].operations;
    count(job);
    started_.past.started.push_back(own.id);
    started_.schedule.push_back({own.id, first.start, first.end, second.start, second.end});
    started_.setup_starts[own.id] = timed_[job].setups;
    for (const std::size_t machine : {0, 1}) {
      const std::optional<Work>& operation = visit(job, machine).operation;
      if (operation && (operation->left || operation->start == shop_.now))
        started_.past.left.push_back(
            {own.name, fmt::format("p{}", machine + 1), operation->left.value_or(0)});
      if (job == set_up_.at(machine))
        started_.past.left.push_back({own.name, fmt::format("setup{}", machine + 1),
                                      visit(job, machine).setup.value_or(Work{}).left.value_or(0)});
    }
  }

  void add_cancelled(std::size_t job) {
    count(job);
    if (is_done(job)) return;
    const auto& [setups, operations] = timed_[job];
    const auto& [first, second] = operations;
    started_.past.cancelled.push_back(
        {shop_.jobs[job].name,
         {first.start, first.end, second.start, second.end, setups[0], setups[1]},
         visit(job, 1).setup_length});
    started_.notes.push_back(
        fmt::format("{}it has started, but is gone from the file; it holds the machines until {} "
                    "and {}, unless you give its actual ends or `--forget cancelled`",
                    shop_.jobs[job].place, text(first.end), text(second.end)));
  }

  // A setup that is under way runs to its end, also if its job does not follow it.
  void add_abandoned() {
    for (const auto& [job, machine] : abandoned_) {
      const Work setup = visit(job, machine).setup.value_or(Work{});
      if (!setup.left) continue;
      const std::string& name = shop_.jobs[job].name;
      Cancelled row{name.starts_with(setup_mark) ? name : fmt::format("{}{}", setup_mark, name),
                    {}};
      row.times.at(2 * machine) = row.times.at(2 * machine + 1) = setup.end;
      row.times.at(4 + machine) = setup.start;
      started_.past.cancelled.push_back(row);
    }
  }

  [[nodiscard]] std::string text(Time time) const {
    const std::optional<Clock> clock = clock_of(today_, {&time, 1});
    return clock ? clock->text(time) : today_.scale.text(time);
  }

  void breach(JobId job, const char* rule, const std::string& how) {
    started_.past.breaches.push_back({instance_.jobs()[job].name, rule, how});
  }

  void find_breaches() {
    const Scale scale = today_.scale;
    std::vector<std::size_t> rank(instance_.size(), SIZE_MAX);
    for (std::size_t position = 0;
         const auto& [id, start1, end1, start2, end2] : started_.schedule) {
      const Order job = order_of(instance_.jobs()[id], instance_.lags());
      rank[id] = position++;
      if (end2 > job.deadline)
        breach(
            id, "deadline",
            fmt::format("it ends at {}, after its deadline of {}", text(end2), text(job.deadline)));
      if (start2 - end1 > job.max_lag)
        breach(id, "max_lag",
               fmt::format("it waits {}, and may wait only {}", scale.text(start2 - end1),
                           scale.text(job.max_lag)));
      if (start2 - end1 < job.lag)
        breach(id, "lag",
               fmt::format("it waits {}, less than its lag of {}", scale.text(start2 - end1),
                           scale.text(job.lag)));
      if (start1 < job.release)
        breach(id, "release",
               fmt::format("it starts at {}, before its release at {}", text(start1),
                           text(job.release)));
    }
    for (const auto& [earlier, later] : instance_.rules().before) {
      if (rank[later] < rank[earlier])
        breach(later, "precedence", "it has started before job " + instance_.jobs()[earlier].name);
    }
    find_overlaps(&ScheduledJob::start1, &ScheduledJob::end1, 1);
    find_overlaps(&ScheduledJob::start2, &ScheduledJob::end2, 2);
  }

  void find_overlaps(Time ScheduledJob::* start, Time ScheduledJob::* end, int machine) {
    std::vector<ScheduledJob> all = started_.schedule;
    std::ranges::stable_sort(
        all, {}, [&](const ScheduledJob& entry) { return std::pair(entry.*start, entry.*end); });
    Time busy = 0;
    for (const ScheduledJob& entry : all) {
      if (entry.*start < busy)
        breach(entry.job, "overlap",
               fmt::format("it starts on machine {} at {}, while another job is there", machine,
                           text(entry.*start)));
      busy = std::max(busy, entry.*end);
    }
  }

  const Shop& shop_;
  const Input& today_;
  const Instance& instance_;
  Book book_;
  std::vector<Timed> timed_;
  std::array<Time, 2> free_;
  std::array<std::optional<std::size_t>, 2> set_up_;  // the job whose setup, and no more, has begun
  std::vector<std::pair<std::size_t, std::size_t>>
      abandoned_;  // a job and the machine of its setup
  Started started_;
};

}  // namespace

Started finish_started(const Shop& shop, const Input& today) {
  return Finisher(shop, today).run();
}

}  // namespace flowlag
