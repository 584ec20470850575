// A row for each machine, with the waits in lanes between them. The time wraps into strips.
#include "io/text.hpp"
#include "results/charts/gantt_layout.hpp"
#include "results/charts/time_axis.hpp"

namespace flowlag {
namespace {

constexpr double strip_left = 84;
constexpr double bar_height = 40;
constexpr std::size_t jobs_per_strip = 25;
constexpr std::size_t most_strips = 80;
constexpr std::size_t least_lanes = 4;
constexpr std::size_t most_lanes = 40;
constexpr double dates_height = 14;

// Jobs leave in the order in which they come. So if they take the lanes in turn, one lane more than
// the most that wait at once keeps their lines apart.
std::size_t lanes_for(const std::vector<ScheduledJob>& schedule) {
  std::size_t lanes = least_lanes;
  for (std::size_t first = 0, last = 0; last < schedule.size(); ++last) {
    while (first < last && schedule[first].start2 < schedule[last].end1) ++first;
    lanes = std::max(lanes, last - first + 2);
  }
  return std::min(lanes, most_lanes);
}

// Bars have room for a few letters, which should not all go to a beginning such as "Order 2026-".
std::size_t shared_beginning(const std::vector<Job>& jobs) {
  std::string_view shared = jobs[0].name;
  for (const Job& job : jobs)
    shared = shared.substr(0, std::ranges::mismatch(shared, job.name).in1 - shared.begin());
  const std::size_t size = shared.find_last_of(" -_/.") + 1;
  return jobs.size() > 1 && size > 2 ? size : 0;
}

std::string short_name(const Job& job, std::size_t shared) {
  return shared > 0 ? "\u2026" + job.name.substr(shared) : job.name;
}

// What all strips of a chart have alike. Rows of dates lie above and below the machines.
struct StripPlan {
  explicit StripPlan(const Gantt& chart)
      : book(chart.input.instance.rules()), lanes(lanes_for(chart.solution.schedule)) {
    const BookParts parts = book_parts(chart.input);
    above = parts.releases ? dates_height : 0;
    below = parts.due_dates || parts.deadlines ? dates_height : 0;
    const std::size_t jobs = chart.solution.schedule.size();
    strips = static_cast<int>(std::min(most_strips, (jobs + jobs_per_strip - 1) / jobs_per_strip));
    from = static_cast<double>(first_shown(chart));
    span = std::max(1.0, static_cast<double>(chart.solution.makespan()) - from) / strips;
  }

  [[nodiscard]] TimeAxis axis(const Gantt& chart, int strip) const {
    return {chart, book, strip_left, from + strip * span, from + (strip + 1.000001) * span};
  }

  Book book;
  std::size_t lanes;
  double above = 0;
  double below = 0;
  int strips = 1;
  double from = 0;
  double span = 0;  // of a strip
};

class Strip {
 public:
  Strip(const Gantt& chart, const TimeAxis& axis, double y, const StripPlan& plan)
      : chart_(chart),
        axis_(axis),
        plan_(plan),
        shared_(shared_beginning(chart.input.instance.jobs())),
        upper_{y + plan.above, bar_height},
        between_{upper_.y + bar_height, lanes_height(plan.lanes)},
        lower_{between_.y + between_.height, bar_height} {}

  static double height(const StripPlan& plan) {
    return plan.above + plan.below + 2 * bar_height + lanes_height(plan.lanes) +
           TimeAxis::label_height + 14;
  }

  void draw(const Sink& sink) const {
    const auto caption = [](Band band, std::string_view text) {
      return svg_text(strip_left - 10, band.y + band.height / 2 + 4, shortened(text, 10),
                      R"(text-anchor="end")");
    };
    const Ready ready = chart_.input.instance.ready();
    sink(caption(upper_, chart_.input.machine_name(0)) + caption(between_, "lag") +
         caption(lower_, chart_.input.machine_name(1)) +
         axis_.grid({upper_.y, 2 * bar_height + between_.height + plan_.below}) +
         axis_.closures(0, upper_) + axis_.closures(1, lower_) +
         axis_.busy(ready.machine1, upper_) + axis_.busy(ready.machine2, lower_));
    for (std::size_t position = 0; position < chart_.solution.schedule.size(); ++position)
      sink(job(position));
  }

 private:
  static double lanes_height(std::size_t lanes) {
    return static_cast<double>(lanes + 1) * (lanes <= 12 ? 7 : 4.5);
  }

  [[nodiscard]] std::string job(std::size_t position) const {
    const ScheduledJob& entry = chart_.solution.schedule[position];
    const Job& job = chart_.input.instance.jobs()[entry.job];
    const Colour colour = palette[position % palette.size()];
    const std::string dates =
        axis_.dates(entry, {upper_.y - 11, 9}, {lower_.y + bar_height + 4, 9}, colour.fill);
    if (dates.empty() && !axis_.shows({first_setup(plan_.book, job, entry), entry.end2})) return {};
    const std::string name = short_name(job, shared_);
    return axis_.job_group(position, passage(entry, position % plan_.lanes, colour) +
                                         axis_.operation(entry, 0, upper_, colour, name) +
                                         axis_.operation(entry, 1, lower_, colour, name) + dates);
  }

  // Down from machine 1, along a lane, and down to machine 2; or a band where the two overlap.
  [[nodiscard]] std::string passage(const ScheduledJob& entry, std::size_t lane,
                                    Colour colour) const {
    if (entry.start2 < entry.end1)
      return axis_.box({entry.start2, entry.end1}, between_,
                       fmt::format(R"(fill="{}" fill-opacity="0.35")", colour.fill));
    const double y = between_.y + between_.height * static_cast<double>(lane + 1) /
                                      static_cast<double>(plan_.lanes + 1);
    const auto drop = [&](Time time, double to) {
      return axis_.shows({time, time})
                 ? svg_line(axis_.x(time), y, axis_.x(time), to, R"(stroke-width="0.7")")
                 : "";
    };
    return fmt::format("<g stroke=\"{}\">{}{}{}</g>\n", colour.fill, drop(entry.end1, between_.y),
                       axis_.wait(entry, y), drop(entry.start2, lower_.y));
  }

  const Gantt& chart_;
  const TimeAxis& axis_;
  const StripPlan& plan_;
  std::size_t shared_;
  Band upper_;
  Band between_;
  Band lower_;
};

}  // namespace

bool machines_have_room(const Gantt& chart) {
  const StripPlan plan(chart);
  const std::vector<Job>& jobs = chart.input.instance.jobs();
  const std::size_t shared = shared_beginning(jobs);
  std::vector<bool> named(jobs.size());
  for (int strip = 0; strip < plan.strips; ++strip) {
    const TimeAxis axis = plan.axis(chart, strip);
    for (const ScheduledJob& entry : chart.solution.schedule) {
      const std::size_t room =
          std::max(axis.room(entry, 0, bar_height), axis.room(entry, 1, bar_height));
      if (room >= character_count(short_name(jobs[entry.job], shared))) named[entry.job] = true;
    }
  }
  return std::ranges::count(named, false) == 0;
}

GanttLayout rows_by_machine(const Gantt& chart) {
  const StripPlan plan(chart);
  const double top = chart_top(chart);
  return {
      plan.strips * Strip::height(plan), [=, &chart](const Sink& sink) {
        for (int index = 0; index < plan.strips; ++index)
          Strip(chart, plan.axis(chart, index), top + index * Strip::height(plan), plan).draw(sink);
      }};
}

}  // namespace flowlag
