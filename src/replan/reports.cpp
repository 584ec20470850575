#include "replan/reports.hpp"

#include <algorithm>
#include <unordered_map>

#include <fmt/format.h>

#include "io/jobs/book_cells.hpp"
#include "io/jobs/date_order.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

using DecimalReport = ReportOf<Decimal>;

bool says_one_of(std::string_view list, std::string_view text) {
  std::string word = lower_case(text);
  std::erase_if(word, [](char letter) { return letter == ' ' || letter == '-' || letter == '_'; });
  return find_word(list, word).has_value();
}

class ReportReader {
 public:
  ReportReader(const Input& today, const std::vector<const Facts*>& all, Decimal now)
      : today_(today), timeline_(today.timeline()), now_(now) {
    std::vector<Spelt> dates;
    std::vector<Spelt> numbers;
    for (const Facts* const facts : all) {
      for (const std::string& text : facts->texts)
        (is_number(text) ? numbers : dates).push_back({facts->line, text});
      if (!facts->texts.empty()) numbers.push_back({facts->line, facts->quantity});
    }
    order_ = order_of_facts(dates);
    mark_ = today.asked.decimal.empty() ? find_decimal_mark(numbers, ',')
                                        : (today.asked.decimal == "comma" ? ',' : '.');
  }

  // `length` is that of the whole operation, if today's file has the job.
  [[nodiscard]] DecimalReport read(const Facts& facts, std::size_t machine,
                                   std::optional<Decimal> length,
                                   const std::string& quantity) const {
    DecimalReport report;
    for (std::size_t fact = 0; fact < facts_per_machine && !facts.texts.empty(); ++fact) {
      const std::string& text = facts.texts[machine * facts_per_machine + fact];
      if (says_none(text)) continue;
      naming_file(fmt::format("{} is {}", fact_names.at(machine * facts_per_machine + fact),
                              in_quotes(text)),
                  [&] {
                    if (fact == left_fact || fact == pieces_fact) {
                      report.left = work_left(text, fact == pieces_fact, length, quantity);
                    } else if (says_one_of("notstarted notbegun notyet no", text)) {
                      report.not_started = report.not_started || fact == start_fact;
                    } else if (fact == end_fact && says_one_of("done yes finished", text)) {
                      report.done = true;
                    } else {
                      (fact == setup_fact ? report.setup
                                          : (fact == start_fact ? report.start : report.end)) =
                          moment(text);
                    }
                  });
    }
    if (report.not_started && (report.end || report.done))
      throw InputError("it is called not started, but has ended");
    if (report.end && report.end < report.start) throw InputError("it ends before it starts");
    if (report.setup && report.start && report.start < report.setup)
      throw InputError("it starts before its setup");
    // An export lists the open quantity of every order, begun or not.
    if (report.left && !report.start && report.left == length)
      report.not_started = !report.end && !report.done;
    if (report.left == 0 && length != 0 && !report.not_started) report.done = true;
    if (report.not_started || report.end || report.done || report.left == 0) report.left.reset();
    return report;
  }

 private:
  // What has happened lies before now, and so proves an order.
  [[nodiscard]] DateOrder order_of_facts(const std::vector<Spelt>& dates) const {
    std::vector<DateOrder> fitting;
    for (const DateOrder order : {DateOrder::dmy, DateOrder::mdy, DateOrder::ymd}) {
      const auto fits = [&](const Spelt& text) {
        const auto date = parse_date(text.text, order);
        return !is_date(text.text) ||
               (date && timeline_.clock() && date->end() >= timeline_.clock() &&
                date->start() <=
                    timeline_.zone().shown_at(timeline_.unix_time(now_)) + std::chrono::days(1));
      };
      if (std::ranges::all_of(dates, fits)) fitting.push_back(order);
    }
    return fitting.size() == 1 && !given_order(today_.asked)
               ? fitting[0]
               : order_of_dates(dates, {}, timeline_.clock(), today_.asked);
  }

  [[nodiscard]] std::string with_point(std::string text) const {
    if (mark_ == ',' && is_number(text)) {
      std::erase(text, '.');
      std::ranges::replace(text, ',', '.');
    }
    return text;
  }

  [[nodiscard]] Decimal moment(const std::string& text) const {
    std::optional<Decimal> time = timeline_.number(with_point(text));
    std::optional<Date> date = parse_date(text, order_);
    if (const auto time_of_day = parse_time_of_day(text);
        time_of_day && !time && timeline_.clock()) {
      const Moment now = timeline_.zone().shown_at(timeline_.unix_time(now_));
      date = {date_at(now).day, time_of_day};
      if (date->start() > now) date->day -= std::chrono::days(1);
      if (now - date->start() > std::chrono::hours(12) && date->day != date_at(now).day)
        throw InputError("that is later than `--now`, or needs its date");
    }
    if (date && !date->time) throw InputError("it needs its time of day");
    if (date)
      time = timeline_.start({date->day,
                              std::chrono::floor<std::chrono::seconds>(date->start() - date->day),
                              date->offset});
    if (!time)
      throw InputError(
          R"(that is neither a time such as "2026-03-05 11:00", nor "not started" or "done")");
    if (*time > now_) throw InputError("that is later than `--now`");
    if (*time < 0) throw InputError("that is before time 0; give an earlier `--clock`");
    return *time;
  }

  // A share is rounded up to a whole step.
  [[nodiscard]] Decimal work_left(std::string_view text, bool pieces, std::optional<Decimal> length,
                                  const std::string& quantity) const {
    const std::size_t end = text.find_last_of("0123456789") + 1;
    const std::string word = lower_case(trim(text.substr(end)));
    pieces = pieces || find_word("pcs pc pieces piece stk stück", word);
    if (!pieces && word != "%") {
      const auto left = Timeline({.unit = today_.asked.unit}, timeline_.unit(), today_.converted)
                            .number(with_point(std::string(text)));
      if (left < 0) throw InputError("that is no work that is left, such as 40min, 25% or 12 pcs");
      return left.value_or(0);
    }
    const auto part = parse_number(text.substr(0, end), mark_);
    const auto whole = word == "%" ? Number{100 * decimal_one} : parse_number(quantity, mark_);
    if (!length || !whole || whole->value <= 0)
      throw InputError("that needs the job in today's file, and pieces need its quantity there");
    if (!part || part->value < 0 || part->value > 1000 * whole->value)
      throw InputError("that is no part of the job");
    const Decimal step = today_.scale.step();
    const Decimal thousandth = decimal_one / 1000;
    const Decimal all = std::max<Decimal>(1, whole->value / thousandth);
    return (*length / step * (part->value / thousandth) + all - 1) / all * step;
  }

  const Input& today_;
  Timeline timeline_;
  Decimal now_;
  DateOrder order_ = DateOrder::dmy;
  char mark_ = '.';
};

}  // namespace

std::map<std::string, JobReports> read_reports(const Input& today, const std::string& file,
                                               const Plan& old, Decimal now) {
  std::unordered_map<std::string_view, std::size_t> ids;
  std::vector<std::pair<std::string_view, const Facts*>> in_file;
  std::vector<std::pair<std::string_view, const Facts*>> in_plan;
  for (const Job& job : today.instance.jobs()) {
    const std::size_t id = ids.size();
    ids[job.name] = id;
    if (id < today.facts.size() && !today.facts[id].texts.empty())
      in_file.emplace_back(job.name, &today.facts[id]);
  }
  for (const PlanRow& row : old.rows) {
    if (!row.facts.texts.empty()) in_plan.emplace_back(row.job, &row.facts);
  }
  std::map<std::string, JobReports> reports;
  Faults faults;
  for (const auto& [name, rows] : {std::pair{&old.name, &in_plan}, {&file, &in_file}}) {
    std::vector<const Facts*> all;
    for (const auto& [job, facts] : *rows) all.push_back(facts);
    const ReportReader reader = naming_file(*name, [&] { return ReportReader(today, all, now); });
    for (const auto& [job, facts] : *rows) {
      const auto id = ids.find(job);
      const std::string place = fmt::format(
          "{}: {}", *name,
          InputError::at_line(facts->line, fmt::format("job {}: ", shortened(job, 60))));
      for (const std::size_t machine : {0, 1}) {
        std::optional<Decimal> length;
        if (id != ids.end())
          length = today.scale.value(machine == 0 ? today.instance.jobs()[id->second].p1
                                                  : today.instance.jobs()[id->second].p2);
        try {
          const DecimalReport report =
              reader.read(*facts, machine, length,
                          length && !today.facts.empty() ? today.facts[id->second].quantity : "");
          if (report.empty()) continue;
          reports[std::string(job)].machines.at(machine) = report;
          reports[std::string(job)].place = place;
        } catch (const InputError& error) {
          faults.add(error.after(place));
        }
      }
    }
  }
  for (const auto& [job, report] : reports) {
    const DecimalReport& second = report.machines[1];
    if (report.machines[0].not_started &&
        (second.start || second.end || second.done || second.left))
      faults.add(InputError(report.place +
                            "it has run on machine 2, but is called not started on machine 1"));
  }
  faults.require_none();
  return reports;
}

Decimal read_now(const Input& today) {
  return naming_file("`--now`", [&] {
    const Timeline timeline = today.timeline();
    const std::string& text = today.asked.now;
    std::optional<Decimal> now = timeline.number(text);
    if (const auto date = timeline.date(text)) now = timeline.start(*date);
    if (!now) {
      throw InputError(fmt::format("{} {}, as in \"2026-03-05 11:00\"", in_quotes(text),
                                   parse_time_of_day(text)
                                       ? "needs its date"
                                       : "is neither a time from 0 nor a date and time"));
    }
    if (*now < 0) throw InputError("it is before time 0");
    return *now;
  });
}

}  // namespace flowlag
