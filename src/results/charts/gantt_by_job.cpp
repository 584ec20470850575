// A row for each job, with machine 1 in its upper half and machine 2 in its lower. The rows come
// in blocks, each of which starts with its first job; without closures all have the same scale.
#include "io/text.hpp"
#include "results/charts/gantt_layout.hpp"
#include "results/charts/time_axis.hpp"

namespace flowlag {
namespace {

constexpr double row_height = 20;
constexpr std::size_t most_rows = 30;  // of a block
constexpr std::size_t longest_name = 32;

class JobRows {
 public:
  explicit JobRows(const Gantt& chart)
      : chart_(chart),
        book_(chart.input.instance.rules()),
        jobs_(chart.solution.schedule.size()),
        blocks_((jobs_ + most_rows - 1) / most_rows),
        busy_(chart.input.instance.ready() != Ready{}) {
    std::size_t characters = 6;
    for (const Job& job : chart.input.instance.jobs())
      characters = std::clamp(character_count(job.name), characters, longest_name);
    left_ = 24 + character_width * static_cast<double>(characters);
    for (std::size_t block = 0; block < blocks_; ++block)
      span_ =
          std::max(span_, chart.solution.schedule[first_of(block + 1) - 1].end2 - start_of(block));
  }

  [[nodiscard]] double height() const {
    return row_height * static_cast<double>(jobs_ + (busy_ ? 1 : 0)) +
           block_gap * static_cast<double>(blocks_);
  }

  void operator()(const Sink& sink) const {
    double y = chart_top(chart_);
    for (std::size_t block = 0; block < blocks_; ++block) {
      const auto from = static_cast<double>(start_of(block));
      const Time own = chart_.solution.schedule[first_of(block + 1) - 1].end2 - start_of(block);
      const Time span = book_.always_open() && 2 * own > span_ ? span_ : std::max<Time>(1, own);
      const TimeAxis axis(chart_, book_, left_, from, from + static_cast<double>(span));
      const bool busy = busy_ && block == 0;
      const std::size_t rows = first_of(block + 1) - first_of(block) + (busy ? 1 : 0);
      sink(axis.grid({y, row_height * static_cast<double>(rows)}));
      sink(closures(axis, y, rows));
      if (busy) {
        const Ready ready = chart_.input.instance.ready();
        sink(caption("busy", y) + axis.busy(ready.machine1, half(y, 0)) +
             axis.busy(ready.machine2, half(y, 1)));
        y += row_height;
      }
      for (std::size_t position = first_of(block); position < first_of(block + 1); ++position) {
        sink(row(axis, position, y));
        y += row_height;
      }
      y += block_gap;
    }
  }

 private:
  static constexpr double block_gap = TimeAxis::label_height + 14;

  static Band half(double y, int lower) { return {y + 2 + 8 * lower, 8}; }

  [[nodiscard]] std::size_t first_of(std::size_t block) const { return block * jobs_ / blocks_; }

  [[nodiscard]] Time start_of(std::size_t block) const {
    if (block == 0) return first_shown(chart_);
    const ScheduledJob& entry = chart_.solution.schedule[first_of(block)];
    return first_setup(book_, chart_.input.instance.jobs()[entry.job], entry);
  }

  [[nodiscard]] std::string closures(const TimeAxis& axis, double y, std::size_t rows) const {
    const Rules& rules = chart_.input.instance.rules();
    if (rules.hours1 == rules.hours2)
      return axis.closures(0, {y, row_height * static_cast<double>(rows)});
    std::string svg;
    for (std::size_t index = 0; index < 2 * rows; ++index) {
      svg += axis.closures(static_cast<int>(index % 2),
                           {y + row_height / 2 * static_cast<double>(index), row_height / 2});
    }
    return svg;
  }

  [[nodiscard]] std::string caption(std::string_view name, double y, bool late = false) const {
    return svg_text(left_ - 8, y + 14, shortened(name, longest_name),
                    late ? R"(text-anchor="end" font-size="11" fill="#b00020")"
                         : R"(text-anchor="end" font-size="11")");
  }

  [[nodiscard]] std::string row(const TimeAxis& axis, std::size_t position, double y) const {
    const ScheduledJob& entry = chart_.solution.schedule[position];
    const Job& job = chart_.input.instance.jobs()[entry.job];
    const bool late = is_late(job, entry);
    const Band overdue{y + row_height - 2, 1.5};
    return axis.job_group(
        position,
        svg_box(8, y, chart_width - 16, row_height,
                position % 2 == 0 ? R"(fill-opacity="0.04")" : R"(fill-opacity="0")") +
            caption(job.name, y, late) +
            (late ? axis.box({job.due.value_or(0), entry.end2}, overdue, R"(fill="#b00020")")
                  : "") +
            fmt::format("<g stroke=\"#777\">{}</g>\n", axis.wait(entry, y + row_height / 2)) +
            axis.operation(entry, 0, half(y, 0), palette[0], "") +
            axis.operation(entry, 1, half(y, 1), palette[1], "") +
            axis.dates(entry, half(y, 0), half(y, 1), "#fff"));
  }

  const Gantt& chart_;
  Book book_;
  std::size_t jobs_;
  std::size_t blocks_;
  bool busy_;
  double left_ = 0;
  Time span_ = 1;
};

}  // namespace

GanttLayout rows_by_job(const Gantt& chart) {
  const JobRows rows(chart);
  return {rows.height(), rows};
}

}  // namespace flowlag
