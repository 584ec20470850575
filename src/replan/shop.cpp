#include "replan/shop.hpp"

#include <algorithm>
#include <ranges>

#include <fmt/format.h>

#include "io/text.hpp"

namespace flowlag {
namespace {

Time open_time(const Calendar& hours, Time from, Time to) {
  return to <= from
             ? 0
             : hours.work_until(std::max<Time>(0, to)) - hours.work_until(std::max<Time>(0, from));
}

// When so much work has been done, with pauses.
Time end_of(const Calendar& hours, Time from, Time work) {
  return work == 0 ? from : hours.moment_of(hours.work_until(std::max<Time>(0, from)) + work);
}

// When so much work must start to be done by then, but not before 0.
Time start_of(const Calendar& hours, Time to, Time work) {
  if (work == 0) return to;
  return std::min(to, hours.moment_of(std::max<Time>(0, hours.work_until(to) - work) + 1) - 1);
}

class Retracing {
 public:
  Retracing(Shop& shop, std::size_t machine, const MachineHours& hours, Unreported unreported,
            const std::vector<bool>& off_plan)
      : shop_(shop),
        machine_(machine),
        hours_(hours),
        unreported_(unreported),
        off_plan_(off_plan),
        now_(shop.now) {}

  void run() {
    sort_visits();
    auto fact = reported_.begin();
    for (auto next = planned_.begin(); next != planned_.end() || fact != reported_.end();) {
      if (next != planned_.end()) let_typed_row_pass(next);
      Time limit = fact == reported_.end() ? unbounded : first_reported(*fact);
      if (limit < unbounded && next != planned_.end() && visit(*next).planned_start < limit)
        limit = begun_by(*fact);
      if (next != planned_.end() &&
          follow_plan(*next, limit, fact == reported_.end() ? nullptr : &shop_.jobs[*fact])) {
        ++next;
      } else if (fact != reported_.end()) {
        const std::size_t job = *fact++;
        take_facts(job, fact == reported_.end() ? unbounded : begun_by(*fact));
      } else {
        // Nothing overtakes work that has not begun, unless a fact says so.
        waiting_ = true;
        ++next;
      }
    }
    drop_lost_setups();
  }

  // Whether the run has left undone what facts about machine 2 show to be done.
  [[nodiscard]] bool contradicts_facts(std::size_t job) const {
    if (!may_follow_plan(job)) return false;
    const std::optional<Work>& operation = visit(job).operation;
    return !operation || operation->left || operation->end > ended_by(job);
  }

 private:
  [[nodiscard]] Visit& visit(std::size_t job) const { return shop_.jobs[job].visits.at(machine_); }

  [[nodiscard]] Time first_reported(std::size_t job) const {
    const ReportOf<Time>& report = visit(job).report;
    return report.setup.value_or(report.start.value_or(0));
  }

  [[nodiscard]] bool is_estimated(std::size_t job) const {
    return std::ranges::binary_search(estimated_, job);
  }

  [[nodiscard]] Time begun_by(std::size_t job) const {
    return is_estimated(job) && !visit(job).report.setup ? ended_by(job).value_or(now_)
                                                         : first_reported(job);
  }

  // By when facts show that the operation had ended, if they do.
  [[nodiscard]] std::optional<Time> ended_by(std::size_t job) const {
    const ShopJob& own = shop_.jobs[job];
    const ReportOf<Time>& report = visit(job).report;
    const ReportOf<Time>& next = own.visits[1].report;
    if (report.end) return report.end;
    const bool moved_on = machine_ == 0 && (next.start || next.end || next.done ||
                                            (next.left && next.left < own.visits[1].length));
    if (moved_on && !report.left) {
      const Time latest = next.start.value_or(next.end.value_or(now_)) - std::min<Time>(0, own.lag);
      if (latest <= now_) return latest;
    }
    return report.done ? std::optional(now_) : std::nullopt;
  }

  [[nodiscard]] bool has_begun(std::size_t job) const {
    const Visit& own = visit(job);
    const ReportOf<Time>& next = shop_.jobs[job].visits[1].report;
    return ended_by(job) || (own.report.left && own.report.left < own.length) ||
           (machine_ == 0 && (next.start || next.end || next.done));
  }

  // Whether only facts about machine 2 show the operation to be done, and the plan agrees with
  // them.
  [[nodiscard]] bool may_follow_plan(std::size_t job) const {
    const Visit& own = visit(job);
    const ReportOf<Time>& report = own.report;
    if (off_plan_[job] || report.setup || report.start || report.end || report.left || report.done)
      return false;
    return own.planned_end && own.planned_end <= ended_by(job);
  }

  // An operation that is known to have begun, but not when, gets the start that fits its facts
  // best.
  void sort_visits() {
    for (std::size_t job = 0; job < shop_.jobs.size(); ++job) {
      Visit& own = visit(job);
      ReportOf<Time>& report = own.report;
      if (!report.start && has_begun(job) && !may_follow_plan(job)) {
        const Time end = ended_by(job).value_or(now_);
        const Time latest =
            start_of(hours_.past, end, std::max<Time>(0, own.length - report.left.value_or(0)));
        const bool plan_fits = own.planned_start && own.planned_start < end;
        report.start =
            std::max(report.setup.value_or(0), plan_fits ? own.planned_start.value_or(0) : latest);
        estimated_.push_back(job);
      }
      if (report.start || report.setup) {
        reported_.push_back(job);
      } else if (own.planned_start) {
        planned_.push_back(job);
      }
    }
    sort_reported();
    std::ranges::stable_sort(planned_, {}, [&](std::size_t job) {
      return std::pair(visit(job).planned_start, visit(job).planned_end.value_or(unbounded));
    });
    // A length that is not the file's may also be a changed order, which a closure or a fact can
    // delay.
    if (!reported_.empty() || open_time(hours_.past, 0, now_) != open_time(hours_.planned, 0, now_))
      return;
    std::ranges::copy_if(
        planned_ | std::views::reverse, std::back_inserter(typed_), [&](std::size_t job) {
          return planned_work(job).typed && visit(job).planned_start >= shop_.last_now &&
                 visit(job).planned_start < now_;
        });
  }

  // An estimated start may be too early. Then the end tells the order, and else the plan does.
  void sort_reported() {
    std::ranges::stable_sort(reported_, {}, [&](std::size_t job) { return first_reported(job); });
    std::vector<Time> places(shop_.jobs.size());
    Time last_end = -unbounded;
    for (const std::size_t job : reported_) {
      const ReportOf<Time>& report = visit(job).report;
      places[job] = first_reported(job);
      if (!is_estimated(job) || report.setup) continue;
      if (report.end) last_end = std::max(last_end, *report.end - 1);
      places[job] = std::max(places[job], report.end    ? *report.end - 1
                                          : report.left ? now_
                                                        : last_end);
    }
    std::ranges::stable_sort(reported_, {}, [&](std::size_t job) {
      return std::pair(places[job], ended_by(job).value_or(now_ + 1));
    });
  }

  // Typed times stand, so they come before a row that an overrun has pushed back to them.
  void let_typed_row_pass(std::vector<std::size_t>::iterator next) {
    if (typed_.empty()) return;
    if (*next != typed_.back() && slot_of(*next).start >= visit(typed_.back()).planned_start) {
      const auto typed = std::find(next, planned_.end(), typed_.back());
      std::rotate(next, typed, typed + 1);
    }
    if (*next == typed_.back()) typed_.pop_back();
  }

  // So much work from then on: done, or under way with the rest by today's hours.
  [[nodiscard]] Work worked(Time start, Time work) const {
    const Time left = work - open_time(hours_.past, start, now_);
    return left <= 0 ? Work{start, std::min(now_, end_of(hours_.past, start, work))}
                     : under_way(start, left);
  }

  [[nodiscard]] Work under_way(Time start, Time left) const {
    return {start, end_of(hours_.today, now_, left), left};
  }

  // Work that had no reported end was over when the next began.
  static void cut(Work& work, Time limit) {
    if (limit < unbounded && (work.end > limit || work.left))
      work = {std::min(work.start, limit), std::min(work.end, limit)};
  }

  void take_facts(std::size_t job, Time limit) {
    Visit& own = visit(job);
    const ReportOf<Time>& report = own.report;
    if (report.setup) own.setup = worked(*report.setup, own.setup_length);
    if (!report.start) {
      if (own.setup) cut(*own.setup, limit);
      return occupy(job);
    }
    Time start = *report.start;
    const std::optional<Time> end = ended_by(job);
    const bool estimated = is_estimated(job);
    if (estimated) {
      const Time by = end.value_or(now_);
      const bool planned = start == own.planned_start && !report.setup && slot_of(job).start < by;
      if (planned) own.setup = {slot_of(job).setup_start, slot_of(job).set_up};
      start =
          planned ? slot_of(job).start : std::min(std::max({start, free_, arrival(job, true)}), by);
    }
    if (own.setup) cut(*own.setup, start);
    if (!own.setup)
      own.setup = {
          std::clamp(start_of(hours_.past, start, own.setup_length), std::min(free_, start), start),
          start};
    const Time elapsed =
        std::max(open_time(hours_.past, start, now_), open_time(hours_.today, start, now_));
    Work work = under_way(start, report.left.value_or(std::max<Time>(0, own.length - elapsed)));
    if (report.end) {
      work = {start, *report.end};
    } else if (const Time by = std::min(end.value_or(unbounded), report.left ? unbounded : limit);
               by < unbounded) {
      work = {start, std::max(start, std::min(by, end_of(hours_.past, start, own.length)))};
    } else if (work.left == 0 && own.length > 0) {
      note(job, "has had all of its time, and is taken to end at once; give the work that is left");
    }
    if (report.left && limit < unbounded && !estimated)
      throw InputError(
          fmt::format("{}it has work left on machine {}, but another job has started there since",
                      shop_.jobs[job].place, machine_ + 1));
    own.operation = work;
    occupy(job);
  }

  // How the old plan's times of an operation relate to today's file.
  struct Planned {
    Time work = 0;
    bool typed = false;  // so that they say what happened
  };

  [[nodiscard]] Planned planned_work(std::size_t job) const {
    const Visit& own = visit(job);
    const Time start = own.planned_start.value_or(0);
    if (!own.planned_end) return {own.length, true};
    const Time work = open_time(hours_.planned, start, *own.planned_end);
    if (start < shop_.last_now)
      return {work, own.planned_end <= shop_.last_now && work != own.length};
    if (work == own.length) return {work};
    if (open_time(hours_.past, start, *own.planned_end) == own.length) return {own.length};
    return {work, true};
  }

  // From when the job was at the machine. Times that were typed may break a rule, and what was not
  // moved keeps the wait that the plan shows.
  [[nodiscard]] Time arrival(std::size_t job, bool stands) const {
    const ShopJob& own = shop_.jobs[job];
    if (machine_ == 0) return stands || own.release == 0 ? -unbounded : own.release;
    const Visit& first = own.visits[0];
    if (!first.operation) return unbounded;
    const bool unmoved = first.operation->end == first.planned_end;
    if (unmoved && own.visits[1].planned_start < shop_.last_now) return -unbounded;
    return first.operation->end +
           ((stands && unmoved) || first.as_planned ? std::min<Time>(0, own.lag) : own.lag);
  }

  // Where a job that follows the plan lands.
  struct Slot {
    Time free = 0;  // from when the machine is
    Time setup_work = 0;
    Time setup_start = 0;
    Time set_up = 0;
    Time start = 0;
  };

  [[nodiscard]] Slot slot_of(std::size_t job) const {
    const Visit& own = visit(job);
    const Time planned_start = own.planned_start.value_or(0);
    const auto [work, typed] = planned_work(job);
    const bool settled = planned_start < shop_.last_now;
    const bool stands = typed || settled;
    const Time free = settled && !delayed_ ? std::min(free_, planned_start) : free_;
    const Time planned_setup = std::min(
        planned_start, own.planned_setup.value_or(start_of(
                           hours_.planned, std::max<Time>(0, planned_start), own.setup_length)));
    const Time setup_work =
        std::min(own.setup_length, open_time(hours_.planned, planned_setup, planned_start));
    const Time setup_start = first_start(planned_setup, free, setup_work, false);
    const Time set_up = end_of(hours_.past, setup_start, setup_work);
    const bool sets_up_in_time = stands && planned_start >= free && !(settled && delayed_);
    const Time start = first_start(
        planned_start, std::max({free, sets_up_in_time ? free : set_up, arrival(job, stands)}),
        work, typed);
    return {free, setup_work, setup_start, set_up, start};
  }

  // False if the job comes after the next one with facts, or had not begun.
  bool follow_plan(std::size_t job, Time limit, const ShopJob* next) {
    Visit& own = visit(job);
    const Time planned_start = own.planned_start.value_or(0);
    const auto [work, typed] = planned_work(job);
    const bool settled = planned_start < shop_.last_now;
    const bool gone = shop_.jobs[job].id < 0;
    if (waiting_ || own.report.not_started ||
        (unreported_ == Unreported::not_started && !settled && !gone))
      return false;

    const bool stands = typed || settled;
    const auto [free, setup_work, setup_start, set_up, start] = slot_of(job);
    if (start >= now_ || start >= limit) {
      if (limit < unbounded || setup_start >= now_ || setup_work == 0) return false;
      own.setup = worked(setup_start, setup_work);
      waiting_ = true;
      occupy(job);
      return true;
    }

    own.setup = {std::min(setup_start, start), std::min(set_up, start)};
    const bool typed_end =
        typed && start == planned_start && own.planned_end && own.planned_end <= now_;
    Work operation = typed_end ? Work{start, own.planned_end.value_or(0)} : worked(start, work);
    // Work that nothing held up ended when the plan says, also outside of its hours.
    if (start == planned_start && own.planned_end && own.planned_end <= now_ &&
        open_time(hours_.past, start, *own.planned_end) >= work)
      operation = {start, *own.planned_end};
    if (own.report.left) operation = under_way(start, *own.report.left);
    // A start alone means under way.
    if (!own.planned_end && !operation.left && limit == unbounded) operation = under_way(start, 0);
    if (operation.end > limit && !stands && !gone && unreported_ == Unreported::ask)
      ask_about(job, *next);
    cut(operation, limit);
    if (work != own.length && own.planned_end && !gone && !settled)
      note(job, "keeps the working time that the plan shows, which is not the file's");
    own.as_planned =
        !typed && start == planned_start && operation.end == own.planned_end &&
        start <= first_start(0,
                             std::max(end_of(hours_.past, std::max<Time>(0, free), setup_work),
                                      shop_.jobs[job].release),
                             work, false);
    own.operation = operation;
    occupy(job);
    return true;
  }

  // The planned moment, or else the first after `from` at which the work could start.
  [[nodiscard]] Time first_start(Time planned, Time from, Time work, bool typed) const {
    if (from >= unbounded) return unbounded;
    const bool closed_since = planned >= 0 && open_time(hours_.past, planned, planned + 1) <
                                                  open_time(hours_.planned, planned, planned + 1);
    if (work == 0 || (from <= planned && (typed || !closed_since))) return std::max(planned, from);
    // Nobody knew of a closure before it came, so the work need only fit the hours of the plan.
    for (Time open = std::max<Time>({0, planned, from});;) {
      const Time fits = hours_.planned.earliest(work, open).start;
      if (fits >= unbounded) return unbounded;
      open = end_of(hours_.past, fits, 1) - 1;
      if (open == fits) return open;
    }
  }

  [[noreturn]] void ask_about(std::size_t job, const ShopJob& next) const {
    throw InputError(fmt::format(
        "{}it started on machine {} while job {} was to run there; give that job's actual end{}, "
        "or call it \"not started\"; for all such jobs, `--unreported as-planned` says that they "
        "ended early, and `--unreported not-started` that nothing without facts has begun",
        next.place, machine_ + 1, shortened(shop_.jobs[job].name, 60), machine_ + 1));
  }

  void occupy(std::size_t job) {
    const Visit& own = visit(job);
    const Time end = own.operation ? own.operation->end : own.setup.value_or(Work{}).end;
    delayed_ = own.operation && (!own.planned_end || end > own.planned_end);
    free_ = std::max(free_, end);
    if (own.operation && own.operation->left) waiting_ = true;
    shop_.begun.at(machine_).push_back(job);
  }

  // A machine that was set up for one job, and then took another, must be set up again.
  void drop_lost_setups() {
    std::vector<std::size_t>& begun = shop_.begun.at(machine_);
    const std::size_t last = begun.empty() ? 0 : begun.back();
    std::erase_if(begun, [&](std::size_t job) {
      if (job != last && !visit(job).operation) visit(job).setup.reset();
      return !visit(job).setup;
    });
  }

  void note(std::size_t job, std::string_view text) {
    shop_.notes.push_back(
        fmt::format("{}on machine {} it {}", shop_.jobs[job].place, machine_ + 1, text));
  }

  Shop& shop_;
  std::size_t machine_;
  const MachineHours& hours_;
  Unreported unreported_;
  const std::vector<bool>& off_plan_;  // the jobs that cannot have followed the plan
  Time now_;
  std::vector<std::size_t> reported_;   // the jobs with a start that is a fact, in that order
  std::vector<std::size_t> estimated_;  // those of them whose start follows from other facts
  std::vector<std::size_t> planned_;    // the others, in the order of the old plan
  std::vector<std::size_t> typed_;      // those of them with typed times, the next one last
  Time free_ = -unbounded;
  bool delayed_ = false;  // whether the last operation ended later than planned
  bool waiting_ = false;  // so that no further job follows the plan
};

}  // namespace

void retrace(Shop& shop, std::size_t machine, const MachineHours& hours, Unreported unreported) {
  std::vector<bool> off_plan(shop.jobs.size());
  for (bool again = true; again;) {
    Shop trial = shop;
    Retracing retracing(trial, machine, hours, unreported, off_plan);
    retracing.run();
    again = false;
    for (std::size_t job = 0; job < off_plan.size(); ++job)
      if (retracing.contradicts_facts(job)) off_plan[job] = again = true;
    if (!again) shop = std::move(trial);
  }
}

}  // namespace flowlag
