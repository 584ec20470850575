// A result again from its JSON, to draw it and to write it.
#include <fmt/format.h>

#include "app/outputs.hpp"
#include "bindings.hpp"
#include "results/result_json.hpp"
#include "results/sequence_text.hpp"

namespace flowlag {
namespace {

// The one that is given, or else the plan's own.
std::optional<Clock> clock_for(const Planned& planned, const std::string& given) {
  if (given.empty()) return planned.occasion.clock;
  const Input& input = *planned.input;
  const ReadOptions other = with_time_zone({.clock = given, .time_zone = input.asked.time_zone});
  const Timeline timeline(other, time_unit(input.unit));
  if (input.book && !input.asked.clock.empty() && timeline.zero() != input.timeline().zero())
    throw InputError(
        fmt::format("this order book counts from its own clock, {}", input.asked.clock));
  return Clock(timeline, input);
}

using Texts = std::vector<std::optional<std::string>>;

Time time_from(const Input& input, const std::string& text) {
  return input.scale.time(parse_decimal(text).value()).value();
}

Texts moments(const Input& input, const Clock& clock, Texts times) {
  for (std::optional<std::string>& time : times) {
    if (!time) continue;
    const Moment moment = clock.at(time_from(input, *time));
    time = date_text(moment) + ' ' + time_of_day_text(moment, clock.precision());
  }
  return times;
}

// As a file would hold them. The `limits` are due dates or deadlines.
Texts date_cells(const Input& input, Texts times, bool limits) {
  const Clock clock = clock_of(input).value();
  for (std::optional<std::string>& text : times) {
    if (text)
      text =
          limits ? clock.limit_text(time_from(input, *text)) : clock.text(time_from(input, *text));
  }
  return times;
}

}  // namespace

void bind_plans(nb::module_& module) {
  nb::class_<Planned>(module, "Planned")
      .def("__init__",
           [](Planned* place, const Input& input, std::string_view json) {
             new (place) Planned(planned_from(input, parse_result(json)));
           })
      .def(
          "write",
          [](const Planned& planned, const std::filesystem::path& path, std::string_view by) {
            write_plan(planned, path, gantt_rows(by));
          },
          Unlocked())
      .def("gantt",
           [](const Planned& planned, std::string_view by, const std::string& clock) {
             Gantt chart = chart_of(planned, gantt_rows(by));
             chart.clock = clock_for(planned, clock);
             return gantt_svg(chart);
           })
      .def("moments", [](const Planned& planned, const std::string& clock, Texts times) {
        return moments(*planned.input, clock_for(planned, clock).value(), std::move(times));
      });
  module.def("moments", [](const Input& input, Texts times) {
    return moments(input, clock_of(input).value(), std::move(times));
  });
  module.def("date_cells", &date_cells);
  module.def("condition_text", &condition_text);
}

}  // namespace flowlag
