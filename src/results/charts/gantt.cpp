#include "results/charts/gantt.hpp"

#include <algorithm>

#include "io/text.hpp"
#include "results/charts/gantt_layout.hpp"
#include "results/charts/time_axis.hpp"
#include "results/sequence_text.hpp"

namespace flowlag {
namespace {

constexpr double title_left = 16;

constexpr std::string_view hatching =
    R"svg(<pattern id="flowlag-setup" width="5" height="5" patternUnits="userSpaceOnUse" )svg"
    R"svg(patternTransform="rotate(45)"><rect width="3.2" height="5" fill="#fff" )svg"
    R"svg(fill-opacity="0.85"/></pattern>)svg"
    "\n";

std::string title_of(const Gantt& chart) {
  const std::size_t jobs = chart.solution.schedule.size();
  const Time objective = chart.solution.objective;
  std::string verdict = chart.lower_bound == objective ? "proved optimal" : "not proved optimal";
  if (chart.given) verdict = "in the given order";
  if (chart.lower_bound && *chart.lower_bound < objective) {
    verdict +=
        fmt::format(" (gap {:.3g}%)", 100 * static_cast<double>(objective - *chart.lower_bound) /
                                          static_cast<double>(objective));
  }
  return fmt::format("{} job{}, {} lags: {} {}, {}{}", jobs, jobs == 1 ? "" : "s",
                     name_of(chart.input.instance.lags()), objective_text(chart.input),
                     chart.input.objective_scale().text(objective), verdict, chart.condition);
}

std::string legend_of(const Gantt& chart) {
  const Instance& instance = chart.input.instance;
  std::string svg;
  double x = title_left;
  double y = 36;
  const auto box = [&](std::string_view style) { return svg_box(x, y, 24, 11, style); };
  const auto filled = [&](const char* fill) { return box(fmt::format(R"(fill="{}")", fill)); };
  const auto line = [&](std::string_view style) {
    return svg_line(x, 42, x + 24, 42, fmt::format(R"(stroke="#777" {})", style));
  };
  const auto add = [&](const std::string& sample, std::string_view text) {
    svg += sample + svg_text(x + 30, y + 10, text, R"(fill="#555")");
    x += 50 + character_width * static_cast<double>(character_count(text));
  };
  const auto overlaps = [](const ScheduledJob& entry) { return entry.start2 < entry.end1; };
  if (chart.rows == GanttRows::job) {
    for (const std::size_t machine : {0, 1})
      add(filled(palette.at(machine).fill), shortened(chart.input.machine_name(machine), 20));
  }
  if (instance.has_setups()) add(filled("#555") + box(hatched_style), "setup");
  add(line(lag_style), "lag");
  add(line(waiting_style), "further waiting");
  if (chart.rows == GanttRows::machine && std::ranges::any_of(chart.solution.schedule, overlaps))
    add(box(R"(fill="#0072B2" fill-opacity="0.35")"), "overlap");
  if (instance.ready() != Ready{}) add(box(busy_style), "busy");
  x = title_left;
  y += legend_height;
  const BookParts parts = book_parts(chart.input);
  const auto sign = [&](DateMark mark) { return date_mark(mark, x + 18, {y + 1, 9}, "#fff"); };
  constexpr std::string_view grey = R"(fill="#555")";
  if (parts.hours) add(box(closed_style), "closed (not to scale)");
  if (parts.hours && instance.rules().pauses)
    add(svg_box(x, y, 6, 11, grey) + svg_box(x, y + 4, 24, 3, grey) +
            svg_box(x + 18, y, 6, 11, grey),
        "paused work");
  if (parts.releases) add(sign(DateMark::release), "release");
  if (parts.due_dates) add(sign(DateMark::due), "due");
  if (parts.deadlines) add(sign(DateMark::deadline), "deadline");
  if (parts.due_dates) add(box(late_style), "late");
  const bool plain = chart.input.unit.empty() || chart.clock;
  return svg + svg_text(chart_width - 36, 46,
                        plain ? "time \u2192" : "time in " + chart.input.unit + " \u2192",
                        R"(text-anchor="end" fill="#555")");
}

}  // namespace

Gantt chart_of(const Planned& planned, GanttRows rows) {
  const auto& [input, result, occasion] = planned;
  return {*input,
          result,
          occasion.given ? std::nullopt : std::optional(result.lower_bound),
          rows,
          occasion.clock,
          condition_text(result.first.size(), result.last.size()) + breaches_text(occasion),
          occasion.given,
          occasion.past ? std::optional(occasion.past->now) : std::nullopt};
}

void write_gantt_svg(const Sink& sink, const Gantt& asked) {
  constexpr std::size_t most_rows = 1000;
  Gantt chart = asked;
  if (chart.rows == GanttRows::fitting) {
    const bool by_job = chart.solution.schedule.size() <= most_rows && !machines_have_room(chart);
    chart.rows = by_job ? GanttRows::job : GanttRows::machine;
  }
  const GanttLayout layout =
      chart.rows == GanttRows::job ? rows_by_job(chart) : rows_by_machine(chart);
  const std::string title = title_of(chart);
  sink(svg_opening(chart_width, chart_top(chart) + layout.height - 6, title));
  if (chart.input.instance.has_setups()) sink(hatching);
  sink(svg_text(title_left, 24, title, R"(font-size="15" font-weight="bold")") + legend_of(chart));
  layout.draw(sink);
  sink(svg_closing);
}

std::string gantt_svg(const Gantt& chart) {
  return collected([&](const Sink& sink) { write_gantt_svg(sink, chart); });
}

}  // namespace flowlag
