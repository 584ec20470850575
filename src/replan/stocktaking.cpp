#include "replan/stocktaking.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "io/jobs/hours.hpp"
#include "io/scaling.hpp"
#include "io/spelling.hpp"
#include "io/steps.hpp"
#include "io/text.hpp"
#include "replan/adoption.hpp"
#include "replan/old_plan.hpp"
#include "results/schedule_columns.hpp"

namespace flowlag {
namespace {

// The old plan's rows, after those of the cancelled orders that it carries on.
std::vector<PlanRow> all_rows(const Plan& old, const Input& today, const ReadOptions& given) {
  std::vector<PlanRow> rows;
  const auto cancelled = old.settings.replan && !forgets(given, "cancelled")
                             ? old.settings.replan->find("cancelled")
                             : std::nullopt;
  if (!cancelled) return old.rows;
  for (const Json& order : cancelled->array()) {
    PlanRow row{order.at("job").string()};
    for (std::size_t index = 0; index < plan_times.size(); ++index) {
      if (const auto time = order.find(plan_times.at(index)))
        row.times.at(index) = time_today(time->decimal(), old.settings, today);
    }
    if (std::ranges::count(old.rows, row.job, &PlanRow::job) == 0) rows.push_back(row);
  }
  rows.insert(rows.end(), old.rows.begin(), old.rows.end());
  return rows;
}

// The times that can matter: those of the work that may have begun, and the facts.
std::vector<Decimal> times_so_far(const std::vector<PlanRow>& rows,
                                  const std::map<std::string, JobReports>& reports, Decimal now) {
  std::vector<Decimal> times{now};
  for (const PlanRow& row : rows) {
    if (std::ranges::none_of(row.times,
                             [&](std::optional<Decimal> time) { return time && *time < now; }))
      continue;
    for (const std::optional<Decimal> time : row.times) times.push_back(time.value_or(0));
  }
  for (const auto& [job, report] : reports) {
    for (const ReportOf<Decimal>& own : report.machines) {
      for (const std::optional<Decimal> time : {own.setup, own.start, own.end})
        times.push_back(time.value_or(0));
      // A shop works one day in seven at least, and its hours must be known for so long.
      times.insert(times.end(), {own.left.value_or(0), now + 7 * own.left.value_or(0)});
    }
  }
  return times;
}

class Stocktaking {
 public:
  Stocktaking(Input& today, const Plan& old) : today_(today), old_(old) {}

  Shop run(const std::string& file, const ReadOptions& given, Unreported unreported) {
    require_named_columns(file, given);
    const Decimal now = read_now(today_);
    const Decimal last_now =
        old_.settings.replan
            ? time_today(old_.settings.replan->at("now").decimal(), old_.settings, today_)
            : 0;
    const std::vector<PlanRow> rows = all_rows(old_, today_, given);
    const auto reports = read_reports(today_, file, old_, now);
    DecimalBook book = decimal_book(today_);
    further_ = book.further = times_so_far(rows, reports, now);
    today_ = with_book(today_, std::move(book));
    shop_.now = step(now);
    shop_.last_now = step(last_now);
    if (shop_.now < shop_.last_now) {
      const std::optional<Clock> clock = clock_of(today_, {&shop_.last_now, 1});
      throw InputError(fmt::format(
          "`--now` is before {}, when {} was replanned; for an earlier moment, take the plan "
          "before it",
          clock ? clock->text(shop_.last_now) : today_.scale.text(shop_.last_now), old_.name));
    }
    const std::array<MachineHours, 2> hours = machine_hours();
    add_jobs(rows, reports, hours);
    for (const std::size_t machine : {0, 1}) retrace(shop_, machine, hours.at(machine), unreported);
    return std::move(shop_);
  }

 private:
  [[nodiscard]] Time step(Decimal time) const { return Rounder::round(time, today_.scale); }
  [[nodiscard]] std::optional<Time> step(std::optional<Decimal> time) const {
    return time ? std::optional(step(*time)) : std::nullopt;
  }

  void require_named_columns(const std::string& file, const ReadOptions& given) const {
    for (const std::string& key : today_.facts_missing) {
      if (!given.columns.contains(key) || std::ranges::count(old_.facts_missing, key) == 0)
        continue;
      throw InputError(fmt::format("`--columns {}={}`: neither {} nor {} has such a heading", key,
                                   shortened(given.columns.at(key), 60), file, old_.name));
    }
  }

  // The rules of a shop with these hours.
  [[nodiscard]] Rules rules_of(const BookOptions& hours) const {
    DecimalBook book{.jobs = {{}}, .further = further_};
    Warnings said_before;
    ReadOptions options = today_.asked;
    options.book = hours;
    options.ready.clear();
    options.read_as = old_.settings.as_it_was_read().read_as;
    naming_file(old_.name, [&] {
      read_hours(options, {options, time_unit(today_.unit), today_.converted}, book, said_before);
    });
    return with_book(today_, std::move(book), today_.scale).instance.rules();
  }

  // A plan that records no flags is taken to have had today's shifts.
  [[nodiscard]] std::array<MachineHours, 2> machine_hours() const {
    const BookOptions& today = today_.asked.book;
    const bool records = old_.settings.proved.has_value() || old_.settings.book;
    BookOptions planned = records
                              ? old_.settings.flags.book
                              : BookOptions{.shifts = today.shifts, .no_pauses = today.no_pauses};
    if (records && !old_.settings.flags.clock.empty() &&
        old_.settings.flags.clock != today_.asked.clock) {
      for (std::vector<std::string>& closed : planned.closed)
        std::erase_if(closed, [](const std::string& text) {
          return is_number(text.substr(0, text.find("..")));
        });
    }
    BookOptions past = planned;
    for (std::size_t machine = 0; machine < past.closed.size(); ++machine)
      std::ranges::copy(today.closed.at(machine), std::back_inserter(past.closed.at(machine)));
    const Rules then = rules_of(planned);
    const Rules since = rules_of(past);
    const Rules& now = today_.instance.rules();
    const auto of = [&](Hours Rules::* hours) {
      return MachineHours{{then.*hours, then.period, then.pauses},
                          {since.*hours, since.period, true},
                          {now.*hours, now.period, true}};
    };
    return {of(&Rules::hours1), of(&Rules::hours2)};
  }

  void add_jobs(const std::vector<PlanRow>& rows, const std::map<std::string, JobReports>& reports,
                const std::array<MachineHours, 2>& hours) {
    const Sequence ids = jobs_of({.rows = rows}, today_.instance);
    std::vector<bool> planned(today_.instance.size());
    for (std::size_t index = 0; index < rows.size(); ++index) {
      ShopJob& job = shop_.jobs.emplace_back(ShopJob{rows[index].job, ids[index]});
      job.place = fmt::format(
          "{}: {}", old_.name,
          InputError::at_line(rows[index].line, fmt::format("job {}: ", shortened(job.name, 60))));
      if (job.id >= 0) planned[job.id] = true;
      for (const std::size_t machine : {0, 1})
        add_plan(job, machine, rows[index], hours.at(machine).planned);
      if (const auto length = setup2_of_cancelled(job.name))
        job.visits[1].setup_length = step(*length);
      job.lag = job.visits[1].planned_start.value_or(0) -
                job.visits[0].planned_end.value_or(job.visits[1].planned_start.value_or(0));
    }
    for (JobId id = 0; id < std::ssize(planned); ++id) {
      const std::string& name = today_.instance.jobs()[id].name;
      if (!planned[id] && reports.contains(name)) shop_.jobs.push_back({name, id});
    }
    for (ShopJob& job : shop_.jobs) {
      if (job.id >= 0) add_today(job, today_.instance.jobs()[job.id]);
      if (const auto found = reports.find(job.name); found != reports.end())
        add_reports(job, found->second);
    }
  }

  [[nodiscard]] std::optional<Decimal> setup2_of_cancelled(const std::string& job) const {
    const Settings& settings = old_.settings;
    const auto cancelled = settings.replan ? settings.replan->find("cancelled") : std::nullopt;
    if (!cancelled) return std::nullopt;
    for (const Json& order : *cancelled) {
      const auto length = order.find("setup2");
      if (length && order.at("job").string() == job)
        return time_today(length->decimal(), settings, today_) - time_today(0, settings, today_);
    }
    return std::nullopt;
  }

  void add_plan(ShopJob& job, std::size_t machine, const PlanRow& row,
                const Calendar& hours) const {
    Visit& visit = job.visits.at(machine);
    visit.planned_start = step(row.times.at(2 * machine));
    visit.planned_end = step(row.times.at(2 * machine + 1));
    visit.planned_setup = step(row.times.at(4 + machine));
    if (visit.planned_end && !visit.planned_start)
      throw InputError(
          fmt::format("{}it has an end on machine {}, but no start", job.place, machine + 1));
    if (visit.planned_end && visit.planned_end < visit.planned_start)
      throw InputError(
          fmt::format("{}it ends on machine {} before it starts; type its end too, or clear that",
                      job.place, machine + 1));
    if (job.id >= 0 &&
        std::min(visit.planned_start.value_or(0), visit.planned_setup.value_or(0)) < 0)
      throw InputError(job.place +
                       "it or its setup starts before time 0; give an earlier `--clock`");
    const auto open = [&](std::optional<Time> from, std::optional<Time> to) {
      return from && to ? hours.work_until(std::max<Time>(0, *to)) -
                              hours.work_until(std::max<Time>(0, *from))
                        : 0;
    };
    visit.setup_length = std::max<Time>(0, open(visit.planned_setup, visit.planned_start));
    visit.length = open(visit.planned_start, visit.planned_end);
  }

  static void add_today(ShopJob& job, const Job& today) {
    job.lag = today.lag;
    job.release = today.release;
    job.visits[0].setup_length = today.setup1;
    job.visits[0].length = today.p1;
    job.visits[1].setup_length = today.setup2;
    job.visits[1].length = today.p2;
  }

  void add_reports(ShopJob& job, const JobReports& reports) const {
    job.place = reports.place;
    for (const std::size_t machine : {0, 1}) {
      const ReportOf<Decimal>& report = reports.machines.at(machine);
      job.visits.at(machine).report = {step(report.setup), step(report.start), step(report.end),
                                       step(report.left),  report.not_started, report.done};
    }
  }

  Input& today_;
  const Plan& old_;
  std::vector<Decimal> further_;
  Shop shop_;
};

}  // namespace

Shop take_stock(Input& today, const std::string& file, const Plan& old, const ReadOptions& given,
                Unreported unreported) {
  return Stocktaking(today, old).run(file, given, unreported);
}

}  // namespace flowlag
