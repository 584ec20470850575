#include "results/charts/time_axis.hpp"

#include <algorithm>
#include <utility>

#include "io/text.hpp"
#include "results/charts/gantt_layout.hpp"
#include "results/schedule_columns.hpp"

namespace flowlag {
namespace {

using namespace std::chrono_literals;

constexpr double axis_right = chart_width - 36;
constexpr double least_labelled = 8;  // the width of a bar
constexpr double most_ticks = 12;
constexpr double most_closures_drawn = 500;  // that recur; more would each be about a pixel wide

std::chrono::milliseconds round_duration(double least) {
  constexpr std::array<std::chrono::milliseconds, 20> steps{
      1s,    2s,    5s, 10s, 15s, 30s, 1min, 2min, 5min, 10min,
      15min, 30min, 1h, 2h,  3h,  6h,  12h,  24h,  48h,  168h};
  if (least <= 500)
    return std::chrono::milliseconds(std::llround(round_step(std::max(1.0, least))));
  for (const auto step : steps) {
    if (static_cast<double>(step.count()) >= least) return step;
  }
  return steps.back() * std::llround(round_step(least / static_cast<double>(steps.back().count())));
}

}  // namespace

std::string date_mark(DateMark mark, double x, Band band, std::string_view fill) {
  const double bottom = band.y + band.height;
  const double size = band.height;
  if (mark == DateMark::deadline) {
    return fmt::format(
        "<path d=\"M{:.1f} {:.1f}h4v{}h-4\" fill=\"none\" stroke=\"#000\" stroke-width=\"2\"/>\n",
        x - 4, band.y, size);
  }
  const bool up = mark == DateMark::due;
  return fmt::format(
      "<path d=\"M{:.1f} {:.1f}l4.5 {}h-9z\" fill=\"{}\" stroke=\"#333\" stroke-width=\"0.7\"/>\n",
      x, up ? band.y : bottom, up ? size : -size, fill);
}

TimeAxis::TimeAxis(const Gantt& chart, const Book& book, double left, double from, double to)
    : chart_(chart), book_(book), left_(left), from_(from), to_(to) {
  const Rules& rules = chart.input.instance.rules();
  closed_ = {closed_within(rules.hours1), closed_within(rules.hours2)};
  for (auto one = closed_[0].begin(), two = closed_[1].begin();
       one != closed_[0].end() && two != closed_[1].end(); ++(one->end < two->end ? one : two)) {
    const Period both{std::max(one->start, two->start), std::min(one->end, two->end)};
    if (both.start < both.end) idle_.push_back(both);
  }
  constexpr double share = 0.025;  // of the open time
  idle_length_ = share * distance(to);
  std::erase_if(idle_, [&](Period both) {
    return idle_length_ == 0 || static_cast<double>(both.end - both.start) <= idle_length_;
  });
  length_ = distance(to);
}

double TimeAxis::distance(double time) const {
  double result = time - from_;
  for (const auto& [start, end] : idle_) {
    const double first = std::max(from_, static_cast<double>(start));
    if (first >= time) break;
    const double within = std::min(time, static_cast<double>(end)) - first;
    result -= within * (1 - idle_length_ / static_cast<double>(end - start));
  }
  return result;
}

std::vector<Period> TimeAxis::closed_within(const Hours& hours) const {
  std::vector<Period> all;
  const auto add = [&](const std::vector<Closure>& closures, Time offset) {
    for (const auto& [from, to] : closures) {
      if (shows({offset + from, offset + to})) all.push_back({offset + from, offset + to});
    }
  };
  add(hours.closed, 0);
  const Time period = chart_.input.instance.rules().period;
  if (!hours.recurring.empty() && (to_ - from_) * static_cast<double>(hours.recurring.size()) <=
                                      most_closures_drawn * static_cast<double>(period)) {
    for (Time start = static_cast<Time>(from_) / period * period; static_cast<double>(start) <= to_;
         start += period)
      add(hours.recurring, start);
  }
  std::ranges::sort(all, {}, &Period::start);
  std::vector<Period> merged;
  for (const Period& closure : all) {
    if (merged.empty() || closure.start > merged.back().end) merged.push_back(closure);
    merged.back().end = std::max(merged.back().end, closure.end);
  }
  return merged;
}

double TimeAxis::x_of(double time) const {
  return left_ + (axis_right - left_) * distance(std::clamp(time, from_, to_)) / length_;
}

bool TimeAxis::shows(Period period) const {
  return static_cast<double>(period.end) >= from_ && static_cast<double>(period.start) <= to_;
}

std::vector<TimeAxis::Tick> TimeAxis::number_ticks() const {
  std::vector<Tick> ticks;
  const Time step = std::llround(round_step(std::max(1.0, length_ / most_ticks)));
  for (Time time = std::llround(std::ceil(from_ / static_cast<double>(step))) * step;
       static_cast<double>(time) <= to_; time += step)
    ticks.push_back({static_cast<double>(time), chart_.input.scale.text(time)});
  return ticks;
}

std::vector<TimeAxis::Tick> TimeAxis::clock_ticks(const Clock& clock) const {
  constexpr std::chrono::sys_days monday = std::chrono::year(1900) / 1 / 1;
  const auto step = round_duration(length_ * clock.milliseconds() / (most_ticks - 1));
  std::vector<Tick> ticks;
  for (Moment moment = monday + (clock.at(static_cast<Time>(from_)) - monday) / step * step;;
       moment += step) {
    const double time = clock.time_of(moment);
    if (time > to_) return ticks;
    if (time < from_ || (!ticks.empty() && time <= ticks.back().time)) continue;
    const std::string date = date_text(moment);
    ticks.push_back(step >= 24h ? Tick{time, date}
                                : Tick{time, time_of_day_text(moment, step), date});
  }
}

std::string TimeAxis::grid(Band band) const {
  constexpr std::string_view style = R"(text-anchor="middle" fill="#555")";
  const double bottom = band.y + band.height + 4;
  std::string svg;
  constexpr double least_gap = 52;
  double last = -least_gap;
  std::string date;
  for (const Tick& tick : chart_.clock ? clock_ticks(*chart_.clock) : number_ticks()) {
    const double place = x_of(tick.time);
    const auto hides = [&](Period both) {
      return static_cast<double>(both.start) <= tick.time &&
             tick.time < static_cast<double>(both.end);
    };
    const bool of_a_day = chart_.clock && tick.date.empty();
    if (place < last + (of_a_day ? 1.4 : 1) * least_gap * (idle_.empty() ? 0 : 1) ||
        (!of_a_day && std::ranges::any_of(idle_, hides)))
      continue;
    last = place;
    svg += svg_line(place, band.y, place, bottom + 4, R"(stroke="#ddd")") +
           svg_text(place, bottom + 17, tick.label, style);
    if (std::exchange(date, tick.date) != tick.date)
      svg += svg_text(place, bottom + 30, date, style);
  }
  if (const std::optional<Time> now = chart_.now; now && shows({*now, *now})) {
    svg +=
        svg_line(x(*now), band.y - 4, x(*now), bottom, R"(stroke="#000" stroke-dasharray="5 3")") +
        svg_text(x(*now) + 3, band.y - 1, "now", R"(font-size="10")");
  }
  return svg + svg_line(left_, bottom, axis_right, bottom, R"(stroke="#555")");
}

std::string TimeAxis::box(Period period, Band band, std::string_view attributes) const {
  if (!shows(period)) return {};
  return svg_box(x(period.start), band.y, std::max(x(period.end) - x(period.start), 0.8),
                 band.height, attributes);
}

std::string TimeAxis::label(Period period, Band band, std::string_view text,
                            const char* ink) const {
  const double size = x(period.end) - x(period.start);
  const auto across = static_cast<std::size_t>(std::max(0.0, size - 2) / character_width);
  const auto upright = static_cast<std::size_t>((band.height + 1) / character_width);
  if (text.empty() || upright < 2 || size < least_labelled) return {};
  const double middle = x(period.start) + size / 2;
  const double centre = band.y + band.height / 2;
  const std::string style = fmt::format(R"(text-anchor="middle" font-size="11" fill="{}")", ink);
  if (across >= std::min(upright, character_count(text)))
    return svg_text(middle, centre + 4, shortened(text, across), style);
  return svg_text(
      middle, centre + 4, shortened(text, upright),
      fmt::format(R"svg({} transform="rotate(-90 {:.1f} {:.1f})")svg", style, middle, centre));
}

Period TimeAxis::setup_of(const ScheduledJob& entry, int machine) const {
  const Run run = setup_run(chart_.input, book_, entry, machine);
  return {run.start, run.end};
}

std::vector<Period> TimeAxis::pieces(Period work, int machine) const {
  std::vector<Period> open{work};
  for (const Period& closure : closed_[machine]) {
    if (closure.start <= work.start || closure.end >= work.end) continue;
    open.back().end = closure.start;
    open.push_back({closure.end, work.end});
  }
  return open;
}

std::string TimeAxis::operation(const ScheduledJob& entry, int machine, Band band, Colour colour,
                                std::string_view name) const {
  const std::string filled =
      fmt::format(R"(fill="{}" stroke="#333" stroke-width="0.5")", colour.fill);
  const Band thread{band.y + band.height / 2 - 1.5, 3};
  std::string svg;
  const auto draw = [&](const std::vector<Period>& parts, std::string_view style) {
    for (const Period& part : parts) svg += box(part, band, style);
  };
  const auto work = [&](Period whole) {
    std::vector<Period> parts = pieces(whole, machine);
    if (parts.size() > 1) svg += box(whole, thread, filled);
    draw(parts, filled);
    return parts;
  };
  if (const Period setup = setup_of(entry, machine); setup.start < setup.end)
    draw(work(setup), hatched_style);
  const std::vector<Period> parts =
      work(machine == 0 ? Period{entry.start1, entry.end1} : Period{entry.start2, entry.end2});
  if (machine == 1 && is_late(chart_.input.instance.jobs()[entry.job], entry))
    draw(parts, late_style);
  return svg + label(widest_piece(entry, machine), band, name, colour.ink);
}

Period TimeAxis::widest_piece(const ScheduledJob& entry, int machine) const {
  const Period whole =
      machine == 0 ? Period{entry.start1, entry.end1} : Period{entry.start2, entry.end2};
  return std::ranges::max(pieces(whole, machine), {},
                          [&](Period part) { return x(part.end) - x(part.start); });
}

std::size_t TimeAxis::room(const ScheduledJob& entry, int machine, double height) const {
  const Period part = widest_piece(entry, machine);
  const double size = x(part.end) - x(part.start);
  return size < least_labelled
             ? 0
             : static_cast<std::size_t>(std::max(size - 2, height + 1) / character_width);
}

std::string TimeAxis::closures(int machine, Band band) const {
  std::string svg;
  for (const Period& closure : closed_[machine]) svg += box(closure, band, closed_style);
  return svg;
}

std::string TimeAxis::dates(const ScheduledJob& entry, Band above, Band below,
                            std::string_view fill) const {
  const Job& job = chart_.input.instance.jobs()[entry.job];
  const auto sign = [&](DateMark mark, std::optional<Time> date, Band band) {
    return date && shows({*date, *date}) ? date_mark(mark, x(*date), band, fill) : "";
  };
  return (job.release > 0 ? sign(DateMark::release, job.release, above) : "") +
         sign(DateMark::due, job.due, below) + sign(DateMark::deadline, job.deadline, below);
}

std::string TimeAxis::busy(Time until, Band band) const {
  return until > 0 ? box({0, until}, band, busy_style) + label({0, until}, band, "busy", "#333")
                   : "";
}

std::string TimeAxis::wait(const ScheduledJob& entry, double y) const {
  const Time lag_end = entry.end1 + std::max<Time>(0, chart_.input.instance.jobs()[entry.job].lag);
  const auto line = [&](Period period, std::string_view style) {
    return period.start < period.end && shows(period)
               ? svg_line(x(period.start), y, x(period.end), y, style)
               : "";
  };
  return line({entry.end1, lag_end}, lag_style) + line({lag_end, entry.start2}, waiting_style);
}

std::string TimeAxis::job_group(std::size_t position, std::string_view marks) const {
  const ScheduledJob& entry = chart_.solution.schedule[position];
  const Job& job = chart_.input.instance.jobs()[entry.job];
  const Scale scale = chart_.input.scale;
  const auto when = [&](Time time) {
    return chart_.clock ? chart_.clock->text(time) : scale.text(time);
  };
  const auto limit = [&](Time time) {
    return chart_.clock ? chart_.clock->limit_text(time) : scale.text(time);
  };
  const auto machine = [&](Time start, Time end, Period setup) {
    return fmt::format("{} to {}{}", when(start), when(end),
                       setup.start < setup.end ? ", set up from " + when(setup.start) : "");
  };
  std::string terms;
  if (const Scale weights = chart_.input.weight_scale; weights.value(job.weight) != decimal_one)
    terms += "\nWeight " + weights.text(job.weight);
  if (job.release > 0) terms += "\nReleased " + when(job.release);
  if (job.due) terms += "\nDue " + limit(*job.due);
  if (is_late(job, entry)) terms += ", late by " + scale.text(entry.end2 - job.due.value_or(0));
  if (job.deadline) terms += "\nDeadline " + limit(*job.deadline);
  const Time wait = entry.start2 - entry.end1;
  return fmt::format(
      "<g><title>Job {} (position {})\n{}: {}\n{} {} (lag {})\n{}: "
      "{}{}</title>\n{}</g>\n",
      xml_text(job.name), position + 1, xml_text(chart_.input.machine_name(0)),
      machine(entry.start1, entry.end1, setup_of(entry, 0)), wait < 0 ? "Overlaps by" : "Waits",
      scale.text(std::abs(wait)), scale.text(job.lag), xml_text(chart_.input.machine_name(1)),
      machine(entry.start2, entry.end2, setup_of(entry, 1)), terms, marks);
}

}  // namespace flowlag
